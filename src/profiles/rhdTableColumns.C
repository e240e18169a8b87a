// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdTableColumns.H"

#include "input/rhdSpelling.H"
#include "profiles/rhdProfileInput.H"

namespace Foam
{

using namespace rhdInput;

namespace
{

// Append the names in the formulas of a block, and of the blocks in it
void appendNames(const dictionary& dict, wordList& names)
{
    for (const entry& e : dict)
    {
        if (e.isDict())
        {
            appendNames(e.dict(), names);
            continue;
        }
        for (const token& t : e.stream())
        {
            const char* text = t.isWord()     ? t.wordToken().c_str()
                               : t.isString() ? t.stringToken().c_str()
                                              : "";
            for (const auto& name : rhdFormulaText::names(text))
            {
                names.append(word(name.text));
            }
        }
    }
}

// The names by which the header can be told from a title
wordList wantedNames(const dictionary& profile, const wordList& tracers)
{
    wordList names{"r", "rho", "p", "U", "fourVelocity"};
    names.append(tracers);
    for (const char* block : {"columns", "variables"})
    {
        if (const dictionary* formulas = profile.findDict(block))
        {
            appendNames(*formulas, names);
        }
    }
    return names;
}

wordList inputsOf(const rhdTable& table)
{
    wordList names(table.names());
    names.setSize(2 * table.nColumns());
    for (label i = 0; i < table.nColumns(); ++i)
    {
        names[table.nColumns() + i] = "col" + std::to_string(i + 1);
    }
    return names;
}

} // namespace

rhdTableColumns::rhdTableColumns(const dictionary& profile, const scalar c,
                                 const wordList& tracers)
    : profile_(profile), columns_(&dictionary::null),
      table_(profile, "file", wantedNames(profile, tracers)),
      inputs_(inputsOf(table_)), formulas_(inputs_, c)
{
    if (profile.found("columns"))
    {
        columns_ = &checked(
            readBlock(profile, "columns"),
            {"r", "rho", "p", "U", "fourVelocity", "variables", "tables"},
            tracers);
    }
    formulas_.define(profile);
    formulas_.define(*columns_);

    if (columns_->found("U") || columns_->found("fourVelocity"))
    {
        velocity_ = oneOf(*columns_, {"U", "fourVelocity"});
        return;
    }
    velocity_ = table_.find("fourVelocity") < 0 ? "U" : "fourVelocity";
    if (velocity_ != "U" && table_.find("U") >= 0)
    {
        FatalIOErrorInFunction(profile)
            << "File " << table_.file().c_str() << " has both U and "
            << "fourVelocity. Choose one, as in 'columns { U col"
            << table_.find("U") + 1 << "; }'." << exit(FatalIOError);
    }
}

std::vector<scalar> rhdTableColumns::values(const word& quantity)
{
    origins_ += (origins_.empty() ? "" : ", ") + std::string(quantity);
    if (columns_->found(quantity))
    {
        origins_ += " from 'columns'";
        return computed(quantity);
    }

    std::vector<scalar> result(table_.nRows(), 0);
    const label column = table_.find(quantity);
    if (column >= 0)
    {
        origins_ += " from column " + std::to_string(column + 1);
        for (label row = 0; row < table_.nRows(); ++row)
        {
            result[row] = table_.number(row, column);
        }
        return result;
    }
    if (quantity == "r" || quantity == "rho" || quantity == "p")
    {
        const std::string header =
            table_.names().empty()
                ? "No header above them names each column"
                : "Their header has: " + listed(table_.names());
        FatalIOErrorInFunction(profile_)
            << "No column is named '" << quantity << "' in "
            << table_.extent().c_str() << ". " << header.c_str() << '.' << nl
            << "Give it as a formula of the header's names, or of col1 to col"
            << table_.nColumns() << ", as in 'columns { " << quantity
            << " \"10^col2\"; }'." << exit(FatalIOError);
    }
    origins_ += " is 0";
    return result;
}

std::vector<scalar> rhdTableColumns::computed(const word& quantity)
{
    const label formula = formulas_.add(*columns_, quantity);
    labelList used;
    forAll(inputs_, i)
    {
        if (formulas_.uses(formula, inputs_[i]))
        {
            // This stops at a name that two columns have
            table_.find(inputs_[i], true);
            used.append(i);
        }
    }

    const withoutTraps held;
    std::vector<scalar> result(table_.nRows());
    for (label row = 0; row < table_.nRows(); ++row)
    {
        for (const label i : used)
        {
            formulas_.set(i, table_.number(row, i % table_.nColumns()));
        }
        result[row] = formulas_.uncheckedValue(formula, held);
        if (!std::isfinite(result[row]))
        {
            const auto why = attempt([&] { formulas_.value(formula, held); });
            table_.stop(row, "gives no finite " + std::string(quantity) + ". "
                                 + why.value_or(""));
        }
    }
    return result;
}

} // namespace Foam
