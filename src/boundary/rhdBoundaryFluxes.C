// SPDX-License-Identifier: GPL-3.0-or-later

#include "boundary/rhdBoundaryFluxes.H"

namespace Foam
{
namespace
{

rhd::Normal normalAt(const rhdBoundaryFace& face, size_t q)
{
    const vector& n = face.points[q].n;
    return {n.x(), n.y(), n.z()};
}

} // namespace

rhdBoundaryFluxes::rhdBoundaryFluxes(const rhdPatchConditions& conditions,
                                     const std::vector<rhdBoundaryFace>& faces,
                                     std::vector<std::vector<scalar>> areas,
                                     label nPatches,
                                     const rhd::Records& records,
                                     const rhd::EquationOfState& eos)
    : conditions_(conditions), faces_(faces), areas_(std::move(areas)),
      records_(records), eos_(eos), outflow_(nPatches)
{
}

rhd::FullState rhdBoundaryFluxes::full(const double* record) const
{
    rhd::FullState U{};
    std::copy_n(record, records_.nVariables(), U.begin());
    return U;
}

//- Across a small jump the scheme's own flux stays. Its diffusion damps the
//  entropy and shear waves that stand at a patch, and that would otherwise grow
//  on the one-sided stencils there.
scalar rhdBoundaryFluxes::exactShare(size_t b, const sides& recordsAt) const
{
    // Of D or E on the lighter side
    constexpr scalar smallJump = 1e-3;
    constexpr scalar largeJump = 4e-3;

    scalar jump = 0;
    for (size_t q = 0; q < areas_[b].size(); ++q)
    {
        const auto [inner, outer] = recordsAt(q);
        for (int v = 0; v < records_.nVariables(); ++v)
        {
            const int unit = v == rhd::iD ? rhd::iD : rhd::iE;
            jump = max(jump, mag(inner[v] - outer[v])
                                 / min(inner[unit], outer[unit]));
        }
    }
    return min(max((jump - smallJump) / (largeJump - smallJump), 0.0), 1.0);
}

void rhdBoundaryFluxes::replace(size_t b, const sides& recordsAt,
                                double* F) const
{
    const rhdPatchConditions::patch& patch = conditions_[faces_[b].patch];
    const scalar share = patch.nozzle         ? 1
                         : patch.prescribes() ? exactShare(b, recordsAt)
                                              : 0;
    if (share == 0)
    {
        return;
    }
    for (int v = 0; v < records_.iShock(); ++v)
    {
        F[v] *= 1 - share;
    }
    for (size_t q = 0; q < areas_[b].size(); ++q)
    {
        const auto [inner, outer] = recordsAt(q);
        const rhd::Normal n = normalAt(faces_[b], q);
        const rhd::FullState flux =
            patch.nozzle ? rhd::ownFlux(eos_, full(outer), n)
                         : rhd::exactFlux(eos_, full(inner), full(outer), n);
        for (int v = 0; v < records_.nVariables(); ++v)
        {
            F[v] += share * areas_[b][q] * flux[v];
        }
        const double* upwind = flux[rhd::iD] > 0 ? inner : outer;
        for (int v = records_.nVariables(); v < records_.iShock(); ++v)
        {
            F[v] += share * areas_[b][q] * flux[rhd::iD] * upwind[v];
        }
    }
}

void rhdBoundaryFluxes::replaceAll(const double* points, double* fluxes) const
{
    const size_t stride = records_.pointStride();
    size_t b = 0;
    const sides recordsAt = [&](size_t q) -> std::array<const double*, 2>
    {
        const rhdBoundaryFace::quadraturePoint& at = faces_[b].points[q];
        return {points + stride * at.inner, points + stride * at.outer};
    };
    for (; b < faces_.size(); ++b)
    {
        replace(b, recordsAt,
                fluxes + records_.stateStride() * faces_[b].faceSlot);
    }
}

void rhdBoundaryFluxes::closeWalls(double* fluxes)
{
    outflow_.assign(outflow_.size(), {});
    for (const rhdBoundaryFace& face : faces_)
    {
        double* F = fluxes + records_.stateStride() * face.faceSlot;
        if (conditions_[face.patch].reflects)
        {
            F[rhd::iD] = F[rhd::iE] = 0;
            std::fill_n(F + records_.nVariables(), records_.nTracers, 0.0);
        }
        outflow_[face.patch].mass += F[rhd::iD];
        outflow_[face.patch].energy += F[rhd::iE];
    }
}

std::vector<rhdBeamPower>
rhdBoundaryFluxes::beamPowers(const double* points, const double* fluxes) const
{
    std::vector<rhdBeamPower> powers(outflow_.size());
    for (size_t b = 0; b < faces_.size(); ++b)
    {
        const rhdBoundaryFace& face = faces_[b];
        bool beam = conditions_[face.patch].prescribesAll();
        scalar offered = 0;
        for (size_t q = 0; beam && q < face.points.size(); ++q)
        {
            const rhd::FullState U =
                full(points + records_.pointStride() * face.points[q].outer);
            const rhd::Normal n = normalAt(face, q);
            beam = rhd::entersSupersonically(eos_, U, n);
            offered -=
                beam ? areas_[b][q] * rhd::ownFlux(eos_, U, n)[rhd::iE] : 0;
        }
        if (beam)
        {
            powers[face.patch].offered += offered;
            powers[face.patch].delivered -=
                fluxes[records_.stateStride() * face.faceSlot + rhd::iE];
        }
    }
    return powers;
}

} // namespace Foam
