// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdFormulaText.H"

#include <algorithm>
#include <string_view>

namespace Foam::rhdFormulaText
{
namespace
{

constexpr size_t none = std::string::npos;

//- The signs of all that binds no tighter than a comparison
constexpr std::string_view looseSigns = "<>=!&|?:,";

bool isDigit(const char c)
{
    return c >= '0' && c <= '9';
}

bool isLetter(const char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool compares(const char c)
{
    return c == '<' || c == '>';
}

//- The first of `stops` from `at` on that no brackets enclose, or else the end
//  of the brackets that `at` is in
size_t operandEnd(const std::string& text, size_t at,
                  const std::string_view stops, const char open = '(',
                  const char close = ')')
{
    for (int depth = 0; at < text.size(); ++at)
    {
        depth += int(text[at] == open) - int(text[at] == close);
        if (depth < 0 || (depth == 0 && stops.find(text[at]) != none))
        {
            break;
        }
    }
    return at;
}

size_t operandStart(const std::string& text, const size_t end)
{
    const std::string backwards(text.rend() - end, text.rend());
    return end - operandEnd(backwards, 0, looseSigns, ')', '(');
}

size_t afterComparison(const std::string& text, const size_t at)
{
    return at + (text[at + 1] == '=' ? 2 : 1);
}

std::string difference(const std::string& a, const std::string& b)
{
    return '(' + a + ")-(" + b + ')';
}

std::vector<std::string> arguments(const std::string& text, const Mark& call)
{
    std::vector<std::string> all;
    size_t at = text.find('(', call.position);
    while (at < text.size() && text[at] != ')')
    {
        const size_t end = operandEnd(text, at + 1, ",");
        all.push_back(text.substr(at + 1, end - at - 1));
        at = end;
    }
    return all;
}

const char* slipAt(const std::string& text, const size_t at)
{
    const char c = text[at];
    const char before = at > 0 ? text[at - 1] : ' ';
    if (c == '*' && text[at + 1] == '*')
    {
        return "Write a power with '^'.";
    }
    if (c == '=' && text[at + 1] != '=' && !compares(before) && before != '='
        && before != '!')
    {
        return "A formula cannot assign. Compare with '==', or name a value "
               "in 'variables'.";
    }
    if (compares(c)
        && compares(
            text[operandEnd(text, afterComparison(text, at), looseSigns)]))
    {
        return "Comparisons do not chain. Write 'a < x && x < b'.";
    }
    if (c == '$')
    {
        return "A $macro is not expanded in quotes. Name it beside the "
               "formula, as in 'variables { a $a; }'.";
    }
    const bool known = isLetter(c) || isDigit(c) || looseSigns.find(c) != none
                       || std::string_view("+-*/^(). ").find(c) != none;
    return known ? nullptr
                 : "This character has no meaning. Use ASCII letters and "
                   "signs, and round brackets.";
}

} // namespace

std::vector<Mark> names(const std::string& formula)
{
    std::vector<Mark> all;
    for (size_t at = 0; at < formula.size();)
    {
        // A number takes its letters with it, as in 1e5
        const bool number = isDigit(formula[at]);
        size_t end = at;
        while (isLetter(formula[end]) || isDigit(formula[end])
               || (number && formula[end] == '.'))
        {
            ++end;
        }
        if (isLetter(formula[at]))
        {
            all.push_back({formula.substr(at, end - at), at});
        }
        at = std::max(end, at + 1);
    }
    return all;
}

bool isName(const std::string& text)
{
    const std::vector<Mark> found = names(text);
    return found.size() == 1 && found[0].text == text;
}

std::optional<Mark> slip(const std::string& formula)
{
    for (size_t at = 0; at < formula.size(); ++at)
    {
        if (const char* mend = slipAt(formula, at))
        {
            return Mark{mend, at};
        }
    }
    const size_t comma = operandEnd(formula, 0, ",");
    if (formula[comma] == ',')
    {
        return Mark{"A comma only parts a function's arguments. Write numbers "
                    "with a decimal point.",
                    comma};
    }
    return {};
}

std::vector<std::string> switches(const std::string& formula)
{
    std::vector<std::string> all;
    for (size_t at = 0; at < formula.size(); ++at)
    {
        if (compares(formula[at]))
        {
            const size_t left = operandStart(formula, at);
            const size_t right = afterComparison(formula, at);
            const size_t end = operandEnd(formula, right, looseSigns);
            all.push_back(difference(formula.substr(left, at - left),
                                     formula.substr(right, end - right)));
        }
    }
    for (const Mark& name : names(formula))
    {
        if (name.text != "abs" && name.text != "min" && name.text != "max")
        {
            continue;
        }
        std::vector<std::string> parts = arguments(formula, name);
        if (name.text == "abs")
        {
            parts.emplace_back("0");
        }
        for (size_t i = 0; i < parts.size(); ++i)
        {
            for (size_t j = 0; j < i; ++j)
            {
                all.push_back(difference(parts[j], parts[i]));
            }
        }
    }
    return all;
}

} // namespace Foam::rhdFormulaText
