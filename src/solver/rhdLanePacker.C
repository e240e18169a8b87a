// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdLanePacker.H"
#include "reconstruction/Monomials.H"

#include <algorithm>

namespace Foam
{

using rhd::Pack;

label rhdLanePacker::longest(column list, label nCells) const
{
    size_t n = 0;
    for (label i = 0; i < nCells; ++i)
    {
        n = std::max(n, (lanes[i].*list).size());
    }
    return label(n);
}

const Pack* rhdLanePacker::interleave(column list, label nCells, label repeat,
                                      label period)
{
    const label n = longest(list, nCells);
    Pack* packs = arena_.take<Pack>(n);
    for (label i = 0; i < rhd::lanes; ++i)
    {
        const std::vector<scalar>& values = lanes[i < nCells ? i : 0].*list;
        for (label k = 0; k < n; ++k)
        {
            if (i < nCells && k < label(values.size()))
            {
                packs[k][i] = values[k];
            }
            else if (k % period < repeat && !values.empty())
            {
                packs[k][i] = values[k % period];
            }
        }
    }
    return packs;
}

rhd::Stencil rhdLanePacker::packStencil(size_t s, label firstSlot, label nCells)
{
    const label degree = label(s) >= nLarge() ? 1 : s == 0 ? fitDegree_ : 2;
    const label n = rhd::nCoefficients(nDim_, degree);
    const auto of = [&](label i)
    {
        return i < nCells && s < lanes[i].stencils.size()
                   ? &lanes[i].stencils[s]
                   : nullptr;
    };
    size_t size = 0;
    for (label i = 0; i < rhd::lanes; ++i)
    {
        size = std::max(size, of(i) ? of(i)->slots.size() : 0);
    }
    auto* members = arena_.take<rhd::Offsets>(size);
    auto* weights = arena_.take<Pack>(size * n);
    for (label i = 0; i < rhd::lanes; ++i)
    {
        const rhdLane::stencil* from = of(i);
        for (size_t m = 0; m < size; ++m)
        {
            const bool real = from && m < from->slots.size();
            members[m].lane[i] = records_.stateStride()
                                 * (real ? from->slots[m] : firstSlot + i);
            for (label k = 0; real && k < from->nCoefficients; ++k)
            {
                weights[m * n + k][i] =
                    from->weights[m * from->nCoefficients + k];
            }
        }
    }
    return {int(size), members, weights};
}

rhd::CellPack rhdLanePacker::pack(label firstSlot, label nCells)
{
    rhd::CellPack p{};
    p.nCells = nCells;
    p.nLinear = longest(&rhdLane::gamma, nCells);
    p.nDirections = longest(&rhdLane::directions, nCells) / (nDim_ + 1);
    p.nFacePoints = longest(&rhdLane::facePoints, nCells) / nDim_;
    p.nSourcePoints = longest(&rhdLane::sourceWeights, nCells);
    auto* stencils = arena_.take<rhd::Stencil>(nLarge() + p.nLinear);
    for (label s = 0; s < nLarge() + p.nLinear; ++s)
    {
        stencils[s] = packStencil(s, firstSlot, nCells);
    }
    p.stencils = stencils;
    p.scalars = interleave(&rhdLane::scalars, nCells);
    p.gamma = interleave(&rhdLane::gamma, nCells);
    p.directions = interleave(&rhdLane::directions, nCells, nDim_, nDim_ + 1);
    p.moments = interleave(&rhdLane::moments, nCells);

    // Source points follow the face points of the fullest lane
    for (label i = 0; i < nCells; ++i)
    {
        std::vector<scalar>& all = lanes[i].facePoints;
        while (label(all.size()) < p.nFacePoints * nDim_)
        {
            all.push_back(all[all.size() % nDim_]);
        }
        all.insert(all.end(), lanes[i].sourcePoints.begin(),
                   lanes[i].sourcePoints.end());
    }
    p.points = interleave(&rhdLane::facePoints, nCells, nDim_, nDim_);
    p.remainder = interleave(&rhdLane::remainder, nCells);
    p.sourceWeights = interleave(&rhdLane::sourceWeights, nCells);
    p.bytes = arena_.bytesSince(stencils);
    return p;
}

} // namespace Foam
