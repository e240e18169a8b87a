// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scalar.H"

namespace Foam
{

//- What leaves through a patch, or the rate at which it does
template<class Number>
struct rhdCrossing
{
    Number mass = 0, energy = 0;
};

//- Over the faces of a patch that prescribe a supersonic inflow: the flux of
//  energy that this state carries, and the flux that enters
struct rhdBeamPower
{
    scalar offered = 0, delivered = 0;
};

} // namespace Foam
