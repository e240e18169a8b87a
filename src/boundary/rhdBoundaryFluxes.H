// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/Records.H"
#include "kernels/exact/ExactFlux.H"
#include "boundary/rhdBoundaryFace.H"
#include "boundary/rhdPatchConditions.H"
#include "boundary/rhdPatchFlow.H"

#include <functional>

namespace Foam
{

//- The fluxes through the boundary, where they are not the scheme's own.
//
//  An approximate flux diffuses. Inside the mesh that only smears a contact,
//  but through a patch it drains a dense gas into a light prescribed one, for
//  ever. So such a patch takes the exact solution's flux, and a nozzle that of
//  its prescribed state.
class rhdBoundaryFluxes
{
public:
    //- The inner and the outer record at a point of a face
    using sides = std::function<std::array<const double*, 2>(size_t q)>;

    //- `areas` holds, by face, the weight of each point
    rhdBoundaryFluxes(const rhdPatchConditions& conditions,
                      const std::vector<rhdBoundaryFace>& faces,
                      std::vector<std::vector<scalar>> areas, label nPatches,
                      const rhd::Records& records,
                      const rhd::EquationOfState& eos);

    //- Replace F, the scheme's flux through face b, if its patch asks for that
    void replace(size_t b, const sides& recordsAt, double* F) const;

    //- The same for every face, from the sweep's point values
    void replaceAll(const double* points, double* fluxes) const;

    //- Clear the rounding noise from the fluxes through walls, and find outflow
    void closeWalls(double* fluxes);

    //- By patch: the rates at which mass and energy leave this rank
    const std::vector<rhdCrossing<long double>>& outflow() const
    {
        return outflow_;
    }

    //- By patch, on this rank
    std::vector<rhdBeamPower> beamPowers(const double* points,
                                         const double* fluxes) const;

private:
    const rhdPatchConditions& conditions_;
    const std::vector<rhdBoundaryFace>& faces_;
    std::vector<std::vector<scalar>> areas_;
    rhd::Records records_;
    const rhd::EquationOfState& eos_;
    std::vector<rhdCrossing<long double>> outflow_;

    rhd::FullState full(const double* record) const;
    scalar exactShare(size_t b, const sides& recordsAt) const;
};

} // namespace Foam
