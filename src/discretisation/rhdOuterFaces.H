// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Faces with no cell of this rank behind them. The point values on that side
// are copied from elsewhere, or set by a boundary condition.

#include "discretisation/rhdSweepSchedule.H"
#include "boundary/rhdBoundaryFace.H"

namespace Foam::rhdOuterFaces
{

//- The exchange that fills the points behind the coupled faces among `faces`.
//  Collective.
rhdHalo pointHalo(const std::vector<rhdPendingFace>& faces,
                  const polyMesh& mesh, const rhdCoupledFaces& coupled);

//- What the boundary conditions need to know of a face that is not coupled,
//  but for its slot
rhdBoundaryFace boundaryFace(const rhdPendingFace& face,
                             const rhdCellPacks& cells,
                             const rhdFaceRule& faceRule,
                             const rhdPointPool& pool);

} // namespace Foam::rhdOuterFaces
