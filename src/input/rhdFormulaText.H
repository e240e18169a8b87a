// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What can be told from the text of a formula, without a parser.

#include <optional>
#include <string>
#include <vector>

namespace Foam::rhdFormulaText
{

//- A piece of text, or a remark on one, and where the piece starts
struct Mark
{
    std::string text;
    size_t position;
};

//- The names of variables and functions, in order
std::vector<Mark> names(const std::string& formula);

bool isName(const std::string& text);

//- The first of the slips that the parser would accept, or explain badly
std::optional<Mark> slip(const std::string& formula);

//- For a formula that parses: formulas that change sign where it may jump or
//  bend. There is one for each comparison and abs, and for each pair of
//  arguments of min and max.
std::vector<std::string> switches(const std::string& formula);

} // namespace Foam::rhdFormulaText
