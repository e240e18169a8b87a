// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "input/rhdTableText.H"

#include "dictionary.H"
#include "wordList.H"

namespace Foam
{

//- The data of a text file: its last run of numeric lines with equal numbers of
//  fields. A field is read only when asked for, so other columns may hold
//  anything. Errors name the file and the line.
class rhdTable
{
public:
    //- Read the file that the entry `key` names, from the case. Of the lines
    //  above the data, the header is the one with most of the `wanted` names.
    //  Collective.
    rhdTable(const dictionary& dict, const word& key, const wordList& wanted);

    const fileName& file() const { return file_; }

    label nRows() const { return label(rows_.size()); }

    label nColumns() const { return label(rows_.front().fields.size()); }

    //- By column, as formulas spell them. Empty if there is no header.
    const wordList& names() const { return names_; }

    //- The column of this name, in any letter case unless `exactly`; else -1
    label find(const word& name, bool exactly = false) const;

    scalar number(label row, label column) const;

    //- "lines 3 to 180 of star.csv"
    std::string extent() const;

    //- The rows by increasing `values`, which must rise or fall throughout
    labelList order(const std::vector<scalar>& values, const word& name) const;

    //- Stop, with a text that goes on from "In <file>, line <n>"
    void stop(label row, const std::string& problem) const;

private:
    using Line = rhdTableText::Line;
    using Lines = std::vector<Line>;

    void stopAtLine(int line, const std::string& problem) const;
    void stopRagged(const Line& line, size_t width) const;

    //- Fill rows_, and leave in `lines` only those above them
    void takeRows(Lines& lines);
    void checkNotSpoilt(const Line& line, size_t width) const;
    void checkRowsAbove(const Lines& above) const;
    void checkLastField(const std::string& text) const;
    void findHeader(const Lines& above, const wordList& wanted);
    void checkNothingLost(const Lines& above, bool named) const;
    void findDecimalMark();

    fileName file_;
    char separator_;
    Lines rows_;
    wordList names_;
    int headerLine_ = 0;

    //- Whether some field shows beyond doubt that the mark is a decimal one
    bool decimalPoints_ = false;
    bool decimalCommas_ = false;
};

} // namespace Foam
