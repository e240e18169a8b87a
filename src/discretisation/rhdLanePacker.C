// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdLanePacker.H"
#include "kernels/reconstruction/Monomials.H"
#include "kernels/sources/PlaceLayout.H"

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

Pack* rhdLanePacker::interleave(column list, label nCells, label repeat,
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

const rhdLane::stencil* rhdLanePacker::stencilOf(label lane, size_t s,
                                                 label nCells) const
{
    return lane < nCells && s < lanes[lane].stencils.size()
               ? &lanes[lane].stencils[s]
               : nullptr;
}

void rhdLanePacker::placeMembers(size_t s, label firstSlot, label nCells)
{
    for (size_t m = 0;; ++m)
    {
        // A lane without this member gets its own cell
        rhd::Offsets wanted{};
        std::array<bool, rhd::lanes> real{};
        for (label i = 0; i < rhd::lanes; ++i)
        {
            const rhdLane::stencil* from = stencilOf(i, s, nCells);
            real[i] = from && m < from->slots.size();
            wanted.lane[i] = records_.stateStride()
                             * (real[i] ? from->slots[m] : firstSlot + i);
        }
        if (real == decltype(real){})
        {
            break;
        }

        // Bounds and roughness see the members of the other stencils. In a
        // linear one, any cell may take a weight of zero.
        const auto serves = [&](const rhd::Offsets& known)
        {
            label i = 0;
            while (i < rhd::lanes
                   && (known.lane[i] == wanted.lane[i]
                       || (!real[i] && s >= rhd::iLinear)))
            {
                ++i;
            }
            return i == rhd::lanes;
        };
        const auto found =
            std::find_if(members_.begin(), members_.end(), serves);
        places_.push_back(int(found - members_.begin()));
        if (found == members_.end())
        {
            members_.push_back(wanted);
        }
    }
}

const Pack* rhdLanePacker::packWeights(size_t s, size_t size, label nCells)
{
    const label degree = s >= rhd::iLinear ? 1
                         : s == rhd::iFull ? fitDegree_
                                           : 2;
    const label n = rhd::nCoefficients(nDim_, degree);
    auto* weights = arena_.take<Pack>(size * n);
    for (label i = 0; i < nCells; ++i)
    {
        const rhdLane::stencil* from = stencilOf(i, s, nCells);
        for (size_t m = 0; from && m < from->slots.size(); ++m)
        {
            for (label k = 0; k < from->nCoefficients; ++k)
            {
                weights[m * n + k][i] =
                    from->weights[m * from->nCoefficients + k];
            }
        }
    }
    return weights;
}

std::vector<rhd::Offset> rhdLanePacker::distantLines(label firstSlot) const
{
    constexpr rhd::Offset line = rhd::cacheLine / sizeof(double);
    std::vector<rhd::Offset> lines;
    for (const rhd::Offsets& member : members_)
    {
        for (const rhd::Offset at : member.lane)
        {
            if (mag(label(at / records_.stateStride()) - firstSlot)
                > rhd::nearCells)
            {
                lines.push_back(at / line * line);
            }
        }
    }
    std::sort(lines.begin(), lines.end());
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    return lines;
}

bool rhdLanePacker::completeFronts(label nCells)
{
    const auto mirrors = [](const rhdLane& lane)
    { return !lane.stencils[rhd::iFront].slots.empty(); };
    const bool any = std::any_of(lanes, lanes + nCells, mirrors);
    for (label i = 0; any && i < nCells; ++i)
    {
        if (!mirrors(lanes[i]))
        {
            lanes[i].stencils[rhd::iFront] =
                lanes[i]
                    .stencils[fitDegree_ == 2 ? rhd::iFull : rhd::iQuadratic];
        }
    }
    return any;
}

void rhdLanePacker::packStencils(rhd::CellPack& p, label firstSlot)
{
    const label nStencils = rhd::iLinear + p.nLinear;
    auto* stencils = arena_.take<rhd::Stencil>(nStencils);
    const bool mirrors = completeFronts(p.nCells);
    members_.clear();
    places_.clear();
    for (label s = 0; s < nStencils; ++s)
    {
        const size_t before = places_.size();
        placeMembers(s, firstSlot, p.nCells);
        stencils[s].size = int(places_.size() - before);
    }
    p.stencils = stencils;
    p.nMembers = int(members_.size());
    const std::vector<rhd::Offset> distant = distantLines(firstSlot);
    p.nDistant = int(distant.size());
    p.distant = arena_.copy(distant);
    p.members = arena_.copy(members_);
    const int* places = arena_.copy(places_);
    for (label s = 0; s < nStencils; places += stencils[s++].size)
    {
        stencils[s].places = places;
        stencils[s].weights = packWeights(s, stencils[s].size, p.nCells);
    }
    if (fitDegree_ == 2)
    {
        stencils[rhd::iQuadratic] = stencils[rhd::iFull];
    }
    if (!mirrors)
    {
        stencils[rhd::iFront] = stencils[rhd::iQuadratic];
    }
}

rhd::CellPack rhdLanePacker::pack(label firstSlot, label nCells)
{
    rhd::CellPack p{};
    p.nCells = nCells;
    p.nLinear = longest(&rhdLane::gamma, nCells);
    p.nDirections = longest(&rhdLane::directions, nCells) / (nDim_ + 1);
    p.nFacePoints = longest(&rhdLane::facePoints, nCells) / nDim_;
    p.nSourcePoints = longest(&rhdLane::sourceWeights, nCells);
    packStencils(p, firstSlot);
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
        std::vector<scalar>& shares = lanes[i].faceShares;
        shares.resize(p.nFacePoints, 0);
        shares.insert(shares.end(), lanes[i].sourceShares.begin(),
                      lanes[i].sourceShares.end());
    }
    p.points = interleave(&rhdLane::facePoints, nCells, nDim_, nDim_);
    p.shares = interleave(&rhdLane::faceShares, nCells);
    p.sourceWeights = interleave(&rhdLane::sourceWeights, nCells);
    p.bytes = arena_.bytesSince(p.stencils);
    const rhd::PlaceLayout layout(records_);
    p.sourcePlaces = interleave(&rhdLane::sourcePlaces, nCells, layout.iWeight,
                                layout.size());
    return p;
}

} // namespace Foam
