// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdSpelling.H"
#include "input/rhdText.H"

#include "UPstream.H"

#include <algorithm>
#include <cctype>
#include <vector>

namespace Foam::rhdInput
{
namespace
{

//- The letters to add, drop, change or swap with the next, ignoring case
size_t distance(const std::string& a, const std::string& b)
{
    const auto same = [&](size_t i, size_t j)
    {
        return tolower(static_cast<unsigned char>(a[i - 1]))
               == tolower(static_cast<unsigned char>(b[j - 1]));
    };
    std::vector<std::vector<size_t>> d(a.size() + 1,
                                       std::vector<size_t>(b.size() + 1));
    for (size_t i = 0; i <= a.size(); ++i)
    {
        for (size_t j = 0; j <= b.size(); ++j)
        {
            d[i][j] = i == 0 || j == 0
                          ? i + j
                          : std::min({d[i - 1][j] + 1, d[i][j - 1] + 1,
                                      d[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
            {
                d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
            }
        }
    }
    return d.back().back();
}

const word& nearest(const std::string& typed, const wordList& known)
{
    return *std::min_element(known.begin(), known.end(),
                             [&](const word& a, const word& b) {
                                 return distance(typed, a) < distance(typed, b);
                             });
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

} // namespace

std::string listed(const wordList& words)
{
    std::string text;
    for (const word& w : words)
    {
        text += (text.empty() ? "" : ", ") + static_cast<std::string>(w);
    }
    return text;
}

std::string suggestion(const std::string& typed, const wordList& known)
{
    const std::string& similar = nearest(typed, known);
    return 2 * distance(typed, similar)
                   <= std::max(typed.size(), similar.size())
               ? " Did you mean '" + similar + "'?"
               : "";
}

bool isVariable(const dictionary& dict, const word& key, const wordList& known)
{
    fileName file(dict.topDict().name());
    file.expand();
    const std::string text = readText(file);
    if (text.empty())
    {
        // Other ranks are sent the dictionary. The master judges the file.
        return !UPstream::master();
    }
    for (const char* lead : {"$", "${", "$:", "${:", "$..", "$/", "${/", "../"})
    {
        if (mentions(text, lead, key))
        {
            return true;
        }
    }
    return !mentions(text, "", key)
           && 3 * distance(key, nearest(key, known)) > key.size();
}

void checkNearMisses(const dictionary& dict, const wordList& known)
{
    for (const entry& e : dict)
    {
        const word& key = e.keyword();
        const word& similar = nearest(key, known);
        const size_t slips = key.size() < 12 ? 1 : key.size() / 4;
        if (!dict.found(similar) && distance(key, similar) <= slips
            && !isVariable(dict, key, known))
        {
            FatalIOErrorInFunction(dict)
                << "Entry '" << key << "' would be ignored. Did you mean '"
                << similar << "'?" << exit(FatalIOError);
        }
    }
}

} // namespace Foam::rhdInput
