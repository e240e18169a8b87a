// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdTableText.H"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

namespace Foam::rhdTableText
{
namespace
{

using std::string_view;
constexpr size_t none = string_view::npos;
constexpr const char* digits = "0123456789";

bool isDigit(const char c)
{
    return c >= '0' && c <= '9';
}

string_view trimmed(string_view text, const char* marks = " \t")
{
    text.remove_prefix(std::min(text.find_first_not_of(marks), text.size()));
    return text.substr(0, text.find_last_not_of(marks) + 1);
}

string_view withoutSign(const string_view field)
{
    return field.substr(field.find_first_of("+-") == 0 ? 1 : 0);
}

std::string replaced(std::string text, const string_view from, const char* to)
{
    for (size_t at = text.find(from); at != none; at = text.find(from, at))
    {
        text.replace(at, from.size(), to);
    }
    return text;
}

//- With ASCII for the minus signs and spaces of word processors
std::string plain(const string_view typeset)
{
    std::string text(typeset);
    for (const char* minus : {"\u2212", "\u2013"})
    {
        text = replaced(std::move(text), minus, "-");
    }
    for (const char* space : {"\u00A0", "\u2009", "\u202F", "\f", "\x1A"})
    {
        text = replaced(std::move(text), space, " ");
    }
    return text;
}

//- Double quotes keep a field together
Fields fieldsOf(const string_view text, const char separator)
{
    Fields fields(1);
    bool quoted = false;
    for (const char c : text)
    {
        const bool parts = c == separator || (separator == blanks && c == '\t');
        if (c == '"')
        {
            quoted = !quoted;
        }
        else if (quoted || !parts)
        {
            fields.back() += c;
        }
        else if (separator != blanks || !fields.back().empty())
        {
            fields.emplace_back();
        }
    }
    if (separator == blanks && fields.back().empty())
    {
        fields.pop_back();
    }
    for (std::string& field : fields)
    {
        field = std::string(trimmed(field));
    }
    return fields;
}

//- Whether the text starts as a spreadsheet's #N/A, #DIV/0! or #NAME? does
bool startsWithFailedCell(const string_view text)
{
    const string_view cell = text.substr(0, text.find_first_of(",;\t \""));
    return cell == "#N/A" || cell == "#NV"
           || (cell.size() > 2 && cell[0] == '#' && cell[1] >= 'A'
               && cell[1] <= 'Z'
               && cell.find_first_of("!?") == cell.size() - 1);
}

//- The line's text, and whether it is a comment
Line stripped(const string_view text, const int number)
{
    const string_view start = trimmed(text, " \t\"");
    if (startsWithFailedCell(start))
    {
        return {number, Line::Kind::words, std::string(text), {}};
    }
    if (start.find_first_of("#%!") == 0 || start.substr(0, 2) == "//")
    {
        const size_t body = text.find_first_not_of("#%!/ \t");
        const std::string rest(text.substr(std::min(body, text.size())));
        return {number, Line::Kind::comment, rest, {}};
    }

    // A spreadsheet's #N/A is a field, and no remark
    size_t end = std::min({text.find(" # "), text.find("\t# "), text.size()});
    if (text.find_first_of(",;\t") == none)
    {
        end = std::min(end, text.find('#'));
    }
    return {number, Line::Kind::words, std::string(text.substr(0, end)), {}};
}

struct Census
{
    long numbers = 0;
    long words = 0;

    explicit Census(const Fields& fields)
    {
        for (const std::string& field : fields)
        {
            (looksNumeric(field) ? numbers : words) += field.empty() ? 0 : 1;
        }
    }
};

Line::Kind kindOf(const Fields& fields)
{
    const Census n(fields);
    const bool numeric =
        n.words == 0
        || (n.numbers > 1 && (n.numbers >= n.words || looksNumeric(fields[0])));
    return numeric ? Line::Kind::numbers : Line::Kind::words;
}

//- Most numbers first, then fewest words among them, then evenest rows
std::array<long, 3> merit(const std::vector<Line>& lines, const char separator)
{
    std::array<long, 3> sum{};
    size_t width = 0;
    for (const Line& line : lines)
    {
        const Fields fields = fieldsOf(line.text, separator);
        const Census n(fields);
        if (line.kind != Line::Kind::comment && n.numbers > 1
            && kindOf(fields) == Line::Kind::numbers)
        {
            sum[0] += n.numbers;
            sum[1] -= n.words;
            sum[2] -= fields.size() == width ? 0 : 1;
            width = fields.size();
        }
    }
    return sum;
}

char bestSeparator(const std::vector<Line>& lines)
{
    char best = blanks;
    std::array<long, 3> most{};
    for (const char separator : {';', '\t', ',', '|', blanks})
    {
        const std::array<long, 3> found = merit(lines, separator);
        if (found > most)
        {
            most = found;
            best = separator;
        }
    }
    return best;
}

bool isUnit(const std::string& field)
{
    return field.find_first_of("[(") == 0;
}

} // namespace

Lines split(const string_view text)
{
    const std::string ascii = plain(text);
    std::vector<Line> lines;
    int number = 0;
    for (size_t at = 0; at < ascii.size();)
    {
        const size_t end = std::min(ascii.find('\n', at), ascii.size());
        Line line = stripped(string_view(ascii).substr(at, end - at), ++number);
        if (!trimmed(line.text, " \t,;|\"").empty())
        {
            lines.push_back(std::move(line));
        }
        at = end + 1;
    }

    const char separator = bestSeparator(lines);
    for (Line& line : lines)
    {
        line.fields = fieldsOf(line.text, separator);
        if (line.kind != Line::Kind::comment)
        {
            line.kind = kindOf(line.fields);
        }
    }
    return {separator, std::move(lines)};
}

std::vector<Fields> readingsAsNames(const Line& line, const char separator)
{
    std::vector<Fields> readings{line.fields};
    for (const char other : {'\t', ',', ';'})
    {
        if (other != separator)
        {
            readings.push_back(fieldsOf(line.text, other));
        }
    }

    // "r [cm] rho [g/cc]", and "columns: r rho p"
    const string_view text = line.text;
    for (const size_t start : {size_t(0), text.find(':') + 1})
    {
        Fields words = fieldsOf(text.substr(start), blanks);
        readings.push_back(words);
        words.erase(std::remove_if(words.begin(), words.end(), isUnit),
                    words.end());
        readings.push_back(words);
    }

    // Names of several words, with wider gaps between them
    Fields wide = fieldsOf(replaced(line.text, "  ", "\t"), '\t');
    wide.erase(std::remove(wide.begin(), wide.end(), ""), wide.end());
    readings.push_back(wide);
    return readings;
}

std::string identifier(string_view heading)
{
    heading = trimmed(heading, " \t[(#'");
    std::string name;
    for (const char c : heading.substr(0, heading.find_first_of("[(")))
    {
        const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        if (letter || isDigit(c) || c == '_')
        {
            name += c;
        }
        else if (!name.empty() && name.back() != '_')
        {
            name += '_';
        }
    }
    return std::string(trimmed(name, "_"));
}

bool looksNumeric(const string_view field)
{
    const string_view body = withoutSign(field);
    for (const char* failed : {"nan", "NaN", "NAN", "inf", "Inf", "Infinity"})
    {
        if (body == failed)
        {
            return true;
        }
    }
    const size_t first = body.find_first_of(digits);
    return (first == 0 || (first == 1 && body.find_first_of(".,") == 0))
           && body.find_first_not_of("0123456789.,eEdD+-:") == none;
}

bool mayBeThousands(const string_view field)
{
    constexpr size_t group = 3;
    const string_view body = withoutSign(field);
    const size_t mark = body.find_first_not_of(digits);
    return mark >= 1 && mark <= group && body[0] != '0'
           && (body[mark] == ',' || body[mark] == '.')
           && body.size() == mark + 1 + group
           && body.find_first_not_of(digits, mark + 1) == none;
}

std::optional<double> toNumber(const string_view field)
{
    if (!looksNumeric(field))
    {
        return {};
    }

    // KEPLER ends a row's number with a colon
    std::string text(trimmed(field, ":"));
    for (char& c : text)
    {
        c = c == ',' ? '.' : c == 'd' || c == 'D' ? 'e' : c;
    }

    // Fortran drops the letter to make room for a third digit
    constexpr size_t wideExponent = 4;
    const size_t sign = text.find_last_of("+-");
    if (sign != none && sign > text.find('.') && isDigit(text[sign - 1])
        && text.size() - sign == wideExponent)
    {
        text.insert(sign, "e");
    }

    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    return *end == '\0' && std::isfinite(value) ? std::optional(value)
                                                : std::nullopt;
}

} // namespace Foam::rhdTableText
