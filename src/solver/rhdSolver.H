// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fvMesh.H"

#include <memory>

namespace Foam
{

//- A case at its current time, ready to be run or post-processed
class rhdSolver
{
    struct parts;
    std::unique_ptr<parts> parts_;

public:
    //- Read and check the case. Writes nothing over it. With
    //  `keepConserved`, D, m and E win where the primitives disagree.
    rhdSolver(Time& time, const fvMesh& mesh, bool keepConserved = false);

    ~rhdSolver();

    //- Step to the end, as controlDict says
    void run();
};

} // namespace Foam
