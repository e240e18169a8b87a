// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdExactNumbers.H"

#include <iomanip>
#include <limits>
#include <sstream>

namespace Foam
{

namespace
{

template<class Change>
void forAllTokens(dictionary& dict, const Change& change)
{
    for (entry& e : dict)
    {
        if (e.isDict())
        {
            forAllTokens(e.dict(), change);
            continue;
        }
        for (token& t : e.stream())
        {
            change(t);
        }
    }
}

std::string printed(const scalar value, const int digits)
{
    std::ostringstream text;
    text << std::setprecision(digits) << value;
    return text.str();
}

bool survives(const scalar value, const int digits)
{
    scalar read = 0;
    return readScalar(printed(value, digits), read) && read == value;
}

void quote(token& t)
{
    int digits = std::min(6, static_cast<int>(IOstream::defaultPrecision()));
    if (t.isScalar() && !survives(t.number(), digits))
    {
        while (digits < std::numeric_limits<scalar>::max_digits10
               && !survives(t.number(), digits))
        {
            ++digits;
        }
        t = string(printed(t.number(), digits));
    }
}

void unquote(token& t)
{
    scalar value = 0;
    if (t.isString() && readScalar(t.stringToken(), value))
    {
        t = value;
    }
}

} // namespace

void quoteLongNumbers(dictionary& dict)
{
    forAllTokens(dict, quote);
}

void unquoteNumbers(dictionary& dict)
{
    forAllTokens(dict, unquote);
}

} // namespace Foam
