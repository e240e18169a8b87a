// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdInput.H"

#include "StringStream.H"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <fstream>
#include <numeric>
#include <sstream>
#include <vector>

namespace Foam::rhdInput
{
namespace
{

//- The Levenshtein distance, ignoring case
size_t distance(const std::string& a, const std::string& b)
{
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const unsigned char x : a)
    {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b.size(); ++j)
        {
            const unsigned char y = b[j];
            const size_t change = diagonal + (tolower(x) != tolower(y));
            diagonal = row[j + 1];
            row[j + 1] = std::min({change, row[j] + 1, diagonal + 1});
        }
    }
    return row.back();
}

const word& nearest(const std::string& typed, const wordList& known)
{
    return *std::min_element(known.begin(), known.end(),
                             [&](const word& a, const word& b) {
                                 return distance(typed, a) < distance(typed, b);
                             });
}

std::string listed(const wordList& words)
{
    std::string text;
    for (const word& w : words)
    {
        text += (text.empty() ? "" : ", ") + static_cast<std::string>(w);
    }
    return text;
}

//- Whether `text` holds `key` as a whole word, straight after `lead`
bool mentions(const std::string& text, const std::string& lead,
              const std::string& key)
{
    const auto letter = [&](size_t i)
    {
        return i < text.size()
               && (isalnum(static_cast<unsigned char>(text[i]))
                   || text[i] == '_');
    };
    const std::string wanted = lead + key;
    for (size_t i = text.find(wanted); i != std::string::npos;
         i = text.find(wanted, i + 1))
    {
        if (!letter(i + wanted.size()) && !(lead.empty() && letter(i - 1)))
        {
            return true;
        }
    }
    return false;
}

//- Whether an unknown key is a variable: used as a macro in the dictionary's
//  file, or brought in by #include and unlike any of our keys
bool isVariable(const dictionary& dict, const word& key, const word& similar)
{
    fileName file(dict.topDict().name());
    file.expand();
    std::ostringstream contents;
    contents << std::ifstream(file).rdbuf();
    const std::string text = contents.str();
    for (const char* lead : {"$", "${", "$:", "${:", "$..", "$/", "${/", "../"})
    {
        if (mentions(text, lead, key))
        {
            return true;
        }
    }
    return !text.empty() && !mentions(text, "", key)
           && 3 * distance(key, similar) > key.size();
}

//- The value as it was typed
std::string typed(const dictionary& dict, const word& key)
{
    OStringStream text;
    for (const token& t : static_cast<const tokenList&>(dict.lookup(key)))
    {
        text << t;
    }
    return text.str();
}

} // namespace

void checkKeys(const dictionary& dict, const wordList& known)
{
    for (const entry& e : dict)
    {
        const word& key = e.keyword();
        if (key == "FoamFile" || known.found(key))
        {
            continue;
        }
        const word& similar = nearest(key, known);
        if (!isVariable(dict, key, similar))
        {
            FatalIOErrorInFunction(dict)
                << "Unknown entry '" << key << "'. Did you mean '" << similar
                << "'?" << nl << "Valid entries: " << listed(known).c_str()
                << exit(FatalIOError);
        }
    }
}

scalar readNumber(const dictionary& dict, const word& key)
{
    if (!dict.found(key))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is missing. Add a line '" << key
            << " <number>;'." << exit(FatalIOError);
    }
    const tokenList& t = dict.lookup(key);
    if (t.size() == 1 && t[0].isNumber() && std::isfinite(t[0].number()))
    {
        return t[0].number();
    }
    if (t.size() == 3 && t[0].isNumber() && t[1] == token::DIVIDE
        && t[2].isNumber() && t[2].number() != 0)
    {
        return t[0].number() / t[2].number();
    }
    FatalIOErrorInFunction(dict)
        << "Entry '" << key << "' is '" << typed(dict, key).c_str()
        << "', which is not a number. Write it with a decimal point (1.4) or "
        << "as a fraction (5/3), without units, and end it with ';'."
        << exit(FatalIOError);
    return 0;
}

scalar readNumber(const dictionary& dict, const word& key, scalar fallback)
{
    return dict.found(key) ? readNumber(dict, key) : fallback;
}

scalar readPositive(const dictionary& dict, const word& key)
{
    const scalar value = readNumber(dict, key);
    if (value <= 0)
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is " << value
            << ". Give it a positive value." << exit(FatalIOError);
    }
    return value;
}

scalar readPositive(const dictionary& dict, const word& key, scalar fallback)
{
    return dict.found(key) ? readPositive(dict, key) : fallback;
}

label readChoice(const dictionary& dict, const word& key,
                 const wordList& choices, label fallback)
{
    if (!dict.found(key))
    {
        if (fallback < 0)
        {
            FatalIOErrorInFunction(dict)
                << "Entry '" << key << "' is missing. Add it, with one of: "
                << listed(choices).c_str() << exit(FatalIOError);
        }
        return fallback;
    }
    std::string value = typed(dict, key);
    value.erase(std::remove(value.begin(), value.end(), '"'), value.end());
    const label position = choices.find(word(value, false));
    if (position < 0)
    {
        FatalIOErrorInFunction(dict)
            << "Unknown " << key << " '" << value.c_str() << "'. Did you mean '"
            << nearest(value, choices) << "'?" << nl
            << "Valid choices: " << listed(choices).c_str()
            << exit(FatalIOError);
    }
    return position;
}

} // namespace Foam::rhdInput
