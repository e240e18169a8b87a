// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdInput.H"
#include "input/rhdSpelling.H"

#include "StringStream.H"

#include <algorithm>
#include <cmath>

namespace Foam::rhdInput
{
namespace
{

//- The tokens of an entry. A block has none.
const tokenList& tokens(const dictionary& dict, const word& key)
{
    static const tokenList none;
    return dict.isDict(key) ? none
                            : static_cast<const tokenList&>(dict.lookup(key));
}

//- The value as it was typed
std::string typed(const dictionary& dict, const word& key)
{
    OStringStream text;
    bool needsSpace = false;
    for (const token& t : tokens(dict, key))
    {
        text << (needsSpace && !t.isPunctuation() ? " " : "") << t;
        needsSpace = !t.isPunctuation();
    }
    return dict.isDict(key) ? string("{ ... }") : text.str();
}

//- Stop at an entry that runs on into one of `known`
void checkEnd(const dictionary& dict, const entry& e, const wordList& known)
{
    const tokenList& all = tokens(dict, e.keyword());
    label depth = 0;
    forAll(all, i)
    {
        const token& t = all[i];
        depth += label(t == token::BEGIN_LIST) - label(t == token::END_LIST);

        // Later OpenFOAMs give each token the line of the one before it
        const label line = all[min(i + 1, all.size() - 1)].lineNumber();
        if (i > 0 && depth == 0 && t.isWord() && known.found(t.wordToken())
            && line > e.startLineNumber())
        {
            FatalIOErrorInFunction(dict)
                << "Entry '" << e.keyword() << "' runs on into '" << t
                << "'. End it with ';'." << exit(FatalIOError);
        }
    }
}

} // namespace

void checkKeys(const dictionary& dict, const wordList& known)
{
    for (const entry& e : dict)
    {
        const word& key = e.keyword();
        if (key != "FoamFile" && !known.found(key)
            && !isVariable(dict, key, known))
        {
            FatalIOErrorInFunction(dict)
                << "Unknown entry '" << key << "'."
                << suggestion(key, known).c_str() << nl
                << "Valid entries: " << listed(known).c_str()
                << exit(FatalIOError);
        }
        checkEnd(dict, e, known);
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
    const tokenList& t = tokens(dict, key);
    if (t.size() == 1 && t[0].isNumber() && std::isfinite(t[0].number()))
    {
        return t[0].number();
    }
    if (t.size() == 3 && t[0].isNumber() && t[1] == token::DIVIDE
        && t[2].isNumber() && mag(t[2].number()) > 1e-300 * mag(t[0].number()))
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

vector readVector(const dictionary& dict, const word& key)
{
    const tokenList none;
    const tokenList& t = dict.found(key) && !dict.isDict(key)
                             ? static_cast<const tokenList&>(dict.lookup(key))
                             : none;
    const auto isNumber = [&](const label i)
    { return t[i].isNumber() && std::isfinite(t[i].number()); };
    if (t.size() != 5 || t[0] != token::BEGIN_LIST || !isNumber(1)
        || !isNumber(2) || !isNumber(3))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is missing or is not a vector. Write "
            << "three numbers, as in '" << key << " (0.5 0 0);'."
            << exit(FatalIOError);
    }
    return {t[1].number(), t[2].number(), t[3].number()};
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
            << "Unknown " << key << " '" << value.c_str() << "'."
            << (tokens(dict, key).size() > 1
                    ? " Give one word, and end it with ';'."
                    : suggestion(value, choices).c_str())
            << nl << "Valid choices: " << listed(choices).c_str()
            << exit(FatalIOError);
    }
    return position;
}

} // namespace Foam::rhdInput
