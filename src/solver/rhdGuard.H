// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Surviving an error of OpenFOAM's in mid-run, for long enough to write.

#include <functional>
#include <string>

namespace Foam::rhdGuard
{

//- Whether fatal errors throw, or end the program, for as long as this lives
class errorsThrow
{
    bool errorsThrew_, ioErrorsThrew_;

public:
    explicit errorsThrow(bool on);
    errorsThrow(const errorsThrow&) = delete;
    errorsThrow& operator=(const errorsThrow&) = delete;
    ~errorsThrow();
};

//- Run `action` on all ranks. Returns, on all of them, the text of a fatal
//  error that one has met, or nothing. If the others never come, because they
//  wait for that rank inside `action`, it prints the error and ends the run.
std::string failureOf(const std::function<void()>& action);

} // namespace Foam::rhdGuard
