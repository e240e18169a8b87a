// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace rhd
{

//- How the pressure is found from the conserved variables
enum class RecoveryMethod
{
    Newton,
    bisection,
    fixedPoint,
    hybrid
};

} // namespace rhd
