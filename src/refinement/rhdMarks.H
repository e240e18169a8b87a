// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fields/rhdFields.H"
#include "mesh/rhdCellGraph.H"

namespace Foam
{

//- What the gas asks of the mesh, cell by cell. Nothing here has a scale.
struct rhdMarks
{
    //- See rhdJumps
    scalarField jumps;

    //- How far what the cell holds may go until the next adaptation
    scalarField travels;
};

//- The largest relative jump of these fields across any face of each cell, or
//  to a value that a patch prescribes. Collective.
scalarField rhdJumps(rhdFields& fields, const rhdFrame& frame,
                     const rhdCoupledFaces& coupled, const wordList& names);

//- Discount the jumps of one positive field where they are those of a steady
//  slope, which the scheme follows well. Collective.
void rhdDiscountSlopes(const scalarField& q, const rhdCellGraph& graph,
                       scalar threshold, scalarField& jumps);

//- The fastest signal in each cell or its inflow, with a margin for its growth
scalarField rhdSignalSpeeds(rhdFields& fields);

} // namespace Foam
