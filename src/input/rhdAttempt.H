// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Letting OpenFOAM work on input that nothing has checked yet.

#include <cfenv>
#include <functional>
#include <optional>
#include <string>

namespace Foam::rhdInput
{

//- Holds back floating-point traps for as long as it lives. That is slow, but
//  costs nothing while another one does.
class withoutTraps
{
    static inline thread_local int nAlive_ = 0;
    std::fenv_t saved_{};

public:
    withoutTraps()
    {
        if (nAlive_++ == 0)
        {
            std::feholdexcept(&saved_);
        }
    }
    withoutTraps(const withoutTraps&) = delete;
    withoutTraps& operator=(const withoutTraps&) = delete;
    ~withoutTraps()
    {
        if (--nAlive_ == 0)
        {
            std::fesetenv(&saved_);
        }
    }
};

//- Run `action`, and return the text of its fatal error, if any, with the file
//  and line. The caller adds the mend, and no stack trace is printed. Traps are
//  held back, and #eval keeps every digit, whatever writePrecision says.
std::optional<std::string> attempt(const std::function<void()>& action);

} // namespace Foam::rhdInput
