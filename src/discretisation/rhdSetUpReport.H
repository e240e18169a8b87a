// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdLevel.H"

#include <deque>

namespace Foam
{

//- Tell the log what has been made of the mesh. Collective.
void rhdReportSetUp(const rhdProblem& problem,
                    const std::deque<rhdLevel>& levels);

} // namespace Foam
