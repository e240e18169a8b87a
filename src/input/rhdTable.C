// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdTable.H"
#include "input/rhdAttempt.H"
#include "input/rhdText.H"

#include "OSspecific.H"
#include "stringOps.H"

#include <algorithm>

namespace Foam
{

using namespace rhdTableText;

namespace
{

bool numeric(const Line& line)
{
    return line.kind == Line::Kind::numbers;
}

bool sameLetters(const std::string& a, const std::string& b)
{
    return stringOps::lower(a) == stringOps::lower(b);
}

//- Whether the line is 1 2 3 ...
bool countsColumns(const Line& line)
{
    for (size_t i = 0; i < line.fields.size(); ++i)
    {
        if (line.fields[i] != std::to_string(i + 1))
        {
            return false;
        }
    }
    return true;
}

//- The number of fields, but for empty ones at the end
size_t filledWidth(const Fields& fields)
{
    size_t n = fields.size();
    while (n > 0 && fields[n - 1].empty())
    {
        --n;
    }
    return n;
}

//- The names of the columns, if the fields can be those of this row
wordList namesFor(const Fields& fields, const Fields& row)
{
    if (fields.size() < filledWidth(row) || filledWidth(fields) > row.size()
        || std::all_of(fields.begin(), fields.end(), looksNumeric))
    {
        return {};
    }
    wordList names(label(row.size()));
    for (size_t i = 0; i < std::min(row.size(), fields.size()); ++i)
    {
        names[i] = identifier(fields[i]);
    }
    return names;
}

label nAmong(const wordList& wanted, const wordList& names)
{
    label n = 0;
    for (const word& w : wanted)
    {
        n +=
            std::any_of(names.begin(), names.end(),
                        [&](const word& name) { return sameLetters(name, w); });
    }
    return n;
}

fileName readFileName(const dictionary& dict, const word& key)
{
    const entry* e = dict.findEntry(key, keyType::LITERAL);
    if (!e || e->isDict() || e->stream().size() != 1
        || !(e->stream()[0].isString() || e->stream()[0].isWord()))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is missing or is not a file's name. "
            << "Write it as '" << key << " \"table.csv\";'."
            << exit(FatalIOError);
    }
    const token& t = dict.lookup(key)[0];
    string name(t.isWord() ? t.wordToken().c_str() : t.stringToken().c_str());
    name.expand();

    // Assigning it as text keeps its spaces
    fileName file;
    file.std::string::assign(name);
    return file;
}

} // namespace

rhdTable::rhdTable(const dictionary& dict, const word& key,
                   const wordList& wanted)
    : file_(readFileName(dict, key))
{
    fileName path(file_);
    if (!path.isAbsolute())
    {
        path.insert(0, getEnv("FOAM_CASE") + '/');
    }
    const std::string text = rhdInput::readSharedText(path);
    if (text.empty())
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' names the file " << path.c_str()
            << ", which is missing, empty or unreadable. A relative path "
            << "starts at the case." << exit(FatalIOError);
    }

    auto [separator, lines] = split(text);
    separator_ = separator;
    takeRows(lines);
    checkRowsAbove(lines);
    findHeader(lines, wanted);
    checkNothingLost(lines, nAmong(wanted, names_) > 0);
    checkLastField(text);
    findDecimalMark();
}

//- A row in which words have replaced most numbers looks like a title
void rhdTable::checkNotSpoilt(const Line& line, const size_t width) const
{
    if (line.kind == Line::Kind::words && line.fields.size() == width
        && (looksNumeric(line.fields[0]) || line.fields[0][0] == '#'))
    {
        stopAtLine(line.number, "has words in place of numbers. Mend the row, "
                                "or start it with '# '.");
    }
}

void rhdTable::takeRows(Lines& lines)
{
    const auto last = std::find_if(lines.rbegin(), lines.rend(), numeric);
    if (last == lines.rend())
    {
        FatalErrorInFunction
            << "File " << file_.c_str() << " has no rows of numbers. Save it "
            << "as text, with commas, semicolons, tabs or spaces between the "
            << "columns." << exit(FatalError);
    }
    const size_t width = last->fields.size();
    for (auto line = lines.rbegin(); line != last; ++line)
    {
        checkNotSpoilt(*line, width);
    }

    size_t first = 0;
    for (auto line = last; line != lines.rend(); ++line)
    {
        if (line->kind == Line::Kind::comment)
        {
            continue;
        }
        const bool overNames = line != last && !numeric(*(line - 1));
        if (!numeric(*line) || line->fields.size() != width
            || (overNames && countsColumns(*line)))
        {
            break;
        }
        rows_.push_back(*line);
        first = lines.rend() - line - 1;
    }
    std::reverse(rows_.begin(), rows_.end());
    lines.erase(lines.begin() + first, lines.end());
}

//- Numeric lines straight above the rows may be a smaller table. They may not
//  be the data, of which the rows are a ragged end or a part.
void rhdTable::checkRowsAbove(const Lines& above) const
{
    const size_t width = nColumns();
    const Line* odd = nullptr;
    size_t nLikeOdd = 0;
    for (auto line = above.rbegin();
         line != above.rend() && line->kind != Line::Kind::words; ++line)
    {
        if (!numeric(*line) || (countsColumns(*line) && !odd))
        {
            continue;
        }
        if (odd && line->fields.size() == width)
        {
            stopRagged(*odd, width);
        }
        odd = odd ? odd : &*line;
        nLikeOdd += line->fields.size() == odd->fields.size();
    }
    if (odd && odd->fields.size() > 1 && nLikeOdd >= rows_.size())
    {
        stopRagged(rows_.front(), odd->fields.size());
    }
}

//- A file that was cut within its last number still ends in a number
void rhdTable::checkLastField(const std::string& text) const
{
    // As short as 1.00e+00
    constexpr size_t leastFixedWidth = 8;
    const auto width = [](const Line& row)
    {
        const std::string& field = row.fields.back();
        return field.size() - (field.find_first_of("+-") == 0 ? 1 : 0);
    };
    const size_t usual = width(rows_.front());
    const auto fixed = [&](const Line& row)
    {
        return width(row) == usual && looksNumeric(row.fields.back())
               && row.fields.back().find_first_of("eEdD") != std::string::npos;
    };
    if (rows_.back().number > std::count(text.begin(), text.end(), '\n')
        && usual >= leastFixedWidth && width(rows_.back()) < usual
        && std::all_of(rows_.begin(), rows_.end() - 1, fixed))
    {
        stop(nRows() - 1, "ends in '" + rows_.back().fields.back()
                              + "', which seems cut off. If it is whole, add "
                                "a line end after it.");
    }
}

void rhdTable::findHeader(const Lines& above, const wordList& wanted)
{
    label most = -1;
    for (auto line = above.rbegin(); line != above.rend(); ++line)
    {
        if (numeric(*line))
        {
            continue;
        }
        for (const Fields& fields : readingsAsNames(*line, separator_))
        {
            const wordList names = namesFor(fields, rows_.front().fields);
            if (!names.empty() && nAmong(wanted, names) > most)
            {
                most = nAmong(wanted, names);
                names_ = names;
                headerLine_ = line->number;
            }
        }
    }
}

//- Stop at what may be data, between the header and the rows. If no header has
//  a wanted name, stop at words that part the rows from more of their kind.
void rhdTable::checkNothingLost(const Lines& above, const bool named) const
{
    const size_t width = nColumns();
    const Line* words = nullptr;
    label nLikeRows = 0;
    for (auto line = above.rbegin();
         line != above.rend() && !(named && line->number == headerLine_);
         ++line)
    {
        if (named)
        {
            checkNotSpoilt(*line, width);
        }
        if (line->kind == Line::Kind::words && nLikeRows == 0)
        {
            words = &*line;
        }
        if (!numeric(*line) || countsColumns(*line)
            || line->fields == Fields{std::to_string(nRows())})
        {
            continue;
        }
        const bool likeRows = line->fields.size() == width;
        nLikeRows += likeRows;
        if (words && nLikeRows > (named ? 0 : 1))
        {
            stopAtLine(words->number, "has words among the rows of numbers. "
                                      "Mend it, or start it with '#'.");
        }
        if (named && !likeRows)
        {
            stopRagged(*line, width);
        }
    }
}

void rhdTable::findDecimalMark()
{
    const rhdInput::withoutTraps overflows;
    for (const Line& row : rows_)
    {
        for (const std::string& field : row.fields)
        {
            if (!mayBeThousands(field) && toNumber(field))
            {
                decimalPoints_ |= field.find('.') != std::string::npos;
                decimalCommas_ |= field.find(',') != std::string::npos;
            }
        }
    }
}

label rhdTable::find(const word& name, const bool exactly) const
{
    const bool exact = exactly || names_.found(name);
    label found = -1;
    forAll(names_, i)
    {
        if (exact ? names_[i] == name : sameLetters(names_[i], name))
        {
            if (found >= 0)
            {
                stopAtLine(headerLine_,
                           "names two columns '" + std::string(name)
                               + "'. Rename one, or choose it in 'columns' as "
                               + "col" + std::to_string(found + 1) + " or col"
                               + std::to_string(i + 1) + '.');
            }
            found = i;
        }
    }
    return found;
}

scalar rhdTable::number(const label row, const label column) const
{
    const std::string& field = rows_[row].fields[column];
    const auto refuse = [&](const char* why)
    {
        stop(row, "has '" + field + "' in column " + std::to_string(column + 1)
                      + why);
    };

    const rhdInput::withoutTraps overflows;
    const auto value = toNumber(field);
    if (!value)
    {
        refuse(", which is not a finite number. Write one, without units or "
               "marks between thousands, or start the row with '#'.");
    }
    const bool commas = decimalCommas_ || separator_ == ';';
    if (mayBeThousands(field)
        && (field.find(',') == std::string::npos ? decimalCommas_
                                                 : decimalPoints_ || !commas))
    {
        refuse(", whose mark may be a decimal one or may set off thousands. "
               "Use decimal points throughout, and no other marks.");
    }
    return value.value_or(0);
}

std::string rhdTable::extent() const
{
    return "lines " + std::to_string(rows_.front().number) + " to "
           + std::to_string(rows_.back().number) + " of " + file_.c_str();
}

labelList rhdTable::order(const std::vector<scalar>& values,
                          const word& name) const
{
    label nRising = 0;
    for (label row = 1; row < nRows(); ++row)
    {
        nRising += label(values[row] > values[row - 1])
                   - label(values[row] < values[row - 1]);
    }
    const bool rising = nRising >= 0;

    labelList rows(nRows());
    forAll(rows, row)
    {
        if (row > 0 && values[row] != values[row - 1]
            && (values[row] > values[row - 1]) != rising)
        {
            stop(row, "is out of order: " + std::string(name)
                          + (rising ? " falls" : " rises") + " from line "
                          + std::to_string(rows_[row - 1].number)
                          + " to it. Sort the rows, either way.");
        }
        rows[row] = rising ? row : nRows() - 1 - row;
    }
    if (values.front() == values.back())
    {
        stop(0, "starts the data, which have only one value of "
                    + std::string(name) + ". Give two or more.");
    }
    return rows;
}

void rhdTable::stop(const label row, const std::string& problem) const
{
    stopAtLine(rows_[row].number, problem);
}

void rhdTable::stopAtLine(const int line, const std::string& problem) const
{
    FatalErrorInFunction << "In " << file_.c_str() << ", line " << line << ' '
                         << problem.c_str() << exit(FatalError);
}

void rhdTable::stopRagged(const Line& line, const size_t width) const
{
    const size_t n = line.fields.size();
    stopAtLine(line.number,
               "has " + std::to_string(n) + (n == 1 ? " field" : " fields")
                   + ", but the other rows have " + std::to_string(width)
                   + ". Complete the row, or start it with '#'.");
}

} // namespace Foam
