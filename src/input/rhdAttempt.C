// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdAttempt.H"

#include "IOstream.H"
#include "error.H"
#include "stringOps.H"

#include <algorithm>
#include <limits>
#include <utility>

namespace Foam::rhdInput
{
namespace
{

//- OpenFOAM's words for some common slips, and their mends
constexpr std::pair<const char*, const char*> mends[] = {
    {"excess tokens",
     "Write a number with a decimal point (0.5) and without units, a fraction "
     "as #eval{1/3}, and end each entry with ';'."},
    {"ill defined primitiveEntry",
     "That entry holds a malformed number, or lacks its ';' or a closing "
     "bracket."},
    {"Invalid first character",
     "If the file ends in a // comment, add a line end after it. Put text in "
     "double quotes, not single ones."},
    {"problem while reading header",
     "The file is empty, or does not start with a FoamFile header. Copy the "
     "header from a tutorial's file of the same name."},
    {"binaryBlock",
     "The file is cut short, or was edited as text though it is binary. To "
     "edit it, set 'writeFormat ascii;' and run foamFormatConvert."}};

std::string reasonOf(const error& problem)
{
    std::string text = stringOps::trim(problem.message());
    text.erase(std::remove(text.begin(), text.end(), '\0'), text.end());
    for (const auto& [symptom, mend] : mends)
    {
        if (text.find(symptom) != std::string::npos
            && text.find(mend) == std::string::npos)
        {
            return text + '\n' + mend;
        }
    }
    return text;
}

} // namespace

std::optional<std::string> attempt(const std::function<void()>& action)
{
    const withoutTraps unchecked;
    const bool errorsThrew = FatalError.throwExceptions();
    const bool ioErrorsThrew = FatalIOError.throwExceptions();
    const unsigned digits =
        IOstream::defaultPrecision(std::numeric_limits<scalar>::max_digits10);

    std::optional<std::string> failure;
    try
    {
        action();
    }
    catch (const IOerror& problem)
    {
        const label line = problem.ioStartLineNumber();
        failure = reasonOf(problem) + "\n\nfile: " + problem.ioFileName()
                  + (line > 0 ? " at line " + std::to_string(line) : "");
    }
    catch (const error& problem)
    {
        failure = reasonOf(problem);
    }

    IOstream::defaultPrecision(digits);
    FatalIOError.throwExceptions(ioErrorsThrew);
    FatalError.throwExceptions(errorsThrew);
    return failure;
}

} // namespace Foam::rhdInput
