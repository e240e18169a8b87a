// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "input/rhdFormulas.H"
#include "input/rhdTable.H"

namespace Foam
{

// The quantities of a table profile, row by row: each from its formula in
// `columns`, or else from the column that the header names so
class rhdTableColumns
{
public:
    // Collective
    rhdTableColumns(const dictionary& profile, scalar c,
                    const wordList& tracers);

    const rhdTable& table() const { return table_; }

    // "U" or "fourVelocity"
    const word& velocity() const { return velocity_; }

    // By row. A velocity or a tracer that the table lacks is 0.
    std::vector<scalar> values(const word& quantity);

    // For the log: where the values so far came from
    const std::string& origins() const { return origins_; }

private:
    std::vector<scalar> computed(const word& quantity);

    const dictionary& profile_;
    const dictionary* columns_;
    rhdTable table_;

    // The header's names, then col1, col2, ...
    wordList inputs_;
    rhdFormulas formulas_;
    word velocity_;
    std::string origins_;
};

} // namespace Foam
