// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdScheme.H"
#include "mesh/rhdGeometry.H"

namespace Foam::rhdMemory
{

//- The bytes that this rank's stencils, faces and states will take
scalar estimate(const rhdGeometry& geometry, const rhdScheme& scheme,
                const rhd::Records& records);

//- Log the need, and stop if the machine cannot meet it. Collective.
void require(scalar bytes);

//- Let large blocks go back to the system when they are freed. A heap that kept
//  those of each mesh for the next would grow by half, in gaps.
void keepHeapSmall();

} // namespace Foam::rhdMemory
