// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdFiles.H"
#include "input/rhdAttempt.H"
#include "input/rhdText.H"

#include "IOdictionary.H"
#include "StringStream.H"
#include "Time.H"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <string_view>

namespace Foam::rhdInput
{
namespace
{

using std::string_view;

bool startsWith(string_view text, string_view start)
{
    return text.substr(0, start.size()) == start;
}

//- The whole of a text file, or only the start of a binary one
std::string readBytes(const fileName& path)
{
    std::ifstream file(path, std::ios::binary);
    std::string text(4096, '\0');
    text.resize(file.read(text.data(), 4096).gcount());
    std::istringstream words(text);
    for (std::string last, next; words >> next && next != "}"; last = next)
    {
        if (last == "format" && startsWith(next, "binary"))
        {
            return text.substr(0, text.find("binary"));
        }
    }
    std::ostringstream rest;
    rest << file.rdbuf();
    return text + rest.str();
}

//- What the text starts with, if OpenFOAM would take it for part of a word
const char* impostor(string_view text)
{
    if (startsWith(text, "\xEF\xBB\xBF"))
    {
        return "a byte-order mark. Save the file as UTF-8 without one";
    }
    for (const char* space : {"\xC2\xA0", "\xE2\x80\x89", "\xE2\x80\x8B",
                              "\xE2\x80\xAF", "\xE3\x80\x80"})
    {
        if (startsWith(text, space))
        {
            return "a no-break or other special space. Retype its spaces";
        }
    }
    for (const char* minus : {"\xE2\x88\x92", "\xE2\x80\x93", "\xE2\x80\x94"})
    {
        if (startsWith(text, minus))
        {
            return "a typographic minus or dash. Retype it as '-'";
        }
    }
    return startsWith(text, "\xE2\x80\x9C") || startsWith(text, "\xE2\x80\x9D")
               ? "a curly quote. Retype it as '\"'"
               : nullptr;
}

//- The length of the comment, string or code that the text starts with
size_t opaqueLength(string_view text)
{
    using brackets = std::pair<string_view, string_view>;
    for (const auto& [open, close] :
         {brackets("//", "\n"), {"/*", "*/"}, {"\"", "\""}, {"#{", "#}"}})
    {
        if (startsWith(text, open))
        {
            const size_t end = text.find(close, open.size());
            return end == string_view::npos ? text.size() : end + close.size();
        }
    }
    return 0;
}

//- The file named by the #include that the text starts with, if any
fileName included(string_view text, const fileName& from)
{
    const size_t open = text.find_first_of("\"\n");
    if (!(startsWith(text, "#include") || startsWith(text, "#sinclude"))
        || open == string_view::npos || text[open] != '"')
    {
        return {};
    }
    string name(std::string(
        text.substr(open + 1, text.find('"', open + 1) - open - 1)));
    name.expand(true);
    const fileName file(name, false);
    return file.isAbsolute() ? file : from.path() / file;
}

void checkText(string_view text, const fileName& path, int depth)
{
    const auto stop = [&](size_t at, const char* what)
    {
        FatalErrorInFunction
            << "In " << path.c_str() << ", line "
            << label(1 + std::count(text.begin(), text.begin() + at, '\n'))
            << " has " << what << '.' << exit(FatalError);
    };
    if (text.substr(0, 4).find('\0') != string_view::npos)
    {
        stop(0, "UTF-16 or UTF-32 text, which OpenFOAM cannot read. Save the "
                "file as UTF-8 without a byte-order mark");
    }
    if (text.find('\n') == string_view::npos
        && text.find('\r') != string_view::npos)
    {
        stop(0, "bare carriage returns as line ends. Save the file with Unix "
                "or Windows line ends");
    }
    if (depth > 20)
    {
        stop(0, "been reached by an endless chain of #include. Break the loop");
    }
    for (size_t at = 0; at < text.size();)
    {
        const string_view rest = text.substr(at);
        if (static_cast<unsigned char>(rest[0]) > 127 && impostor(rest))
        {
            stop(at, impostor(rest));
        }
        if (rest[0] == '#' && !included(rest, path).empty())
        {
            const fileName file = included(rest, path);
            checkText(readBytes(file), file, depth + 1);
        }
        const bool opens = rest[0] == '/' || rest[0] == '"' || rest[0] == '#';
        at += opens ? std::max<size_t>(opaqueLength(rest), 1) : 1;
    }
}

//- Fills the dictionary, and returns whether the file is there with a header
using reader = std::function<bool(dictionary&)>;

dictionary readOrStop(const fileName& path, const fileName& file,
                      const std::string& entries, const reader& read)
{
    dictionary dict;
    bool found = false;
    if (const auto failure = attempt([&] { found = read(dict); }))
    {
        FatalErrorInFunction << "Cannot read " << file.c_str() << ". "
                             << failure->c_str() << exit(FatalError);
    }
    if (!found)
    {
        stopWithExample(file,
                        isFile(path) ? "does not start with a FoamFile header"
                                     : "is missing",
                        entries);
    }
    dict.name() = path;
    return dict;
}

} // namespace

void checkText(const fileName& path)
{
    checkText(readBytes(path), path, 0);
}

void stopWithExample(const fileName& file, const std::string& problem,
                     const std::string& entries)
{
    FatalErrorInFunction << "File " << file.c_str() << ' ' << problem.c_str()
                         << ". It needs at least:" << nl << nl
                         << "FoamFile { version 2.0; format ascii; class "
                         << "dictionary; object " << file.name().c_str()
                         << "; }" << nl << entries.c_str() << exit(FatalError);
}

dictionary readDictionary(const Time& time, const fileName& file,
                          const std::string& entries)
{
    const fileName path = time.globalPath() / file;
    checkText(path);
    const auto read = [&](dictionary& dict)
    {
        IOobject io(file.name(), file.path(), time, IOobject::MUST_READ,
                    IOobject::NO_WRITE, false);
        if (!io.typeHeaderOk<IOdictionary>(false))
        {
            return false;
        }
        const IOdictionary stored(io);
        dict = static_cast<const dictionary&>(stored);
        return true;
    };
    return readOrStop(path, file, entries, read);
}

dictionary readOwnDictionary(const Time& time, const fileName& file,
                             const std::string& entries)
{
    const fileName path = file.isAbsolute() ? file : time.globalPath() / file;

    // OpenFOAM cannot end a file in a comment
    const string text(readSharedText(path) + '\n');
    checkText(text, path, 0);
    const auto read = [&](dictionary& dict)
    {
        IStringStream stream(text);
        stream.name() = path;
        stream.lineNumber() = 1;
        const token first(stream);
        if (!first.isWord() || first.wordToken() != "FoamFile")
        {
            return false;
        }
        stream.putBack(first);

        // #calc and #codeStream find the case through an IOdictionary
        IOdictionary parsed(IOobject(file.name(), time.constant(), time,
                                     IOobject::NO_READ, IOobject::NO_WRITE,
                                     false));
        parsed.readData(stream);
        dict = static_cast<const dictionary&>(parsed);
        return true;
    };
    return readOrStop(path, file, entries, read);
}

} // namespace Foam::rhdInput
