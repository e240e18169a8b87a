// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The lines, fields and numbers of a table, as people and programs write them.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace Foam::rhdTableText
{

using Fields = std::vector<std::string>;

//- The separator that stands for any run of spaces and tabs
constexpr char blanks = ' ';

//- A line that is not blank
struct Line
{
    enum class Kind
    {
        comment,
        words,
        numbers
    };

    //- From 1
    int number;
    Kind kind;

    //- Without the mark of a comment, or a remark at the end
    std::string text;
    Fields fields;
};

struct Lines
{
    //- The one that parts the text into the most numbers
    char separator;
    std::vector<Line> lines;
};

Lines split(std::string_view text);

//- The ways in which a line may be a row of names, the likeliest first
std::vector<Fields> readingsAsNames(const Line& line, char separator);

//- A heading as a formula can spell it: "outer radius [cm]" is outer_radius
std::string identifier(std::string_view heading);

//- Whether the field is meant as a number, though it may be a malformed one
bool looksNumeric(std::string_view field);

//- Whether the field's only mark may set off thousands, as in 1,234 or 1.234
bool mayBeThousands(std::string_view field);

//- A finite number, with a decimal point or comma, and any of Fortran's
//  exponents: 1.0E+03, 1.0D+03, 1.0-100
std::optional<double> toNumber(std::string_view field);

} // namespace Foam::rhdTableText
