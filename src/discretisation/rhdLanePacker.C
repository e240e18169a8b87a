// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdLanePacker.H"
#include "kernels/reconstruction/Monomials.H"
#include "kernels/sources/PlaceLayout.H"

#include <algorithm>

namespace Foam
{

using rhd::Pack;

bool rhdLanePacker::all(bool rhdLane::*flag, label nCells) const
{
    return std::all_of(lanes, lanes + nCells,
                       [=](const rhdLane& lane) { return lane.*flag; });
}

long rhdLanePacker::commonFit(label nCells) const
{
    const auto alike = [&](const rhdLane& lane)
    { return lane.sharesPoints && lane.fitNumber == lanes[0].fitNumber; };
    return nCells == rhd::lanes && std::all_of(lanes, lanes + nCells, alike)
               ? lanes[0].fitNumber
               : -1;
}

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

label rhdLanePacker::rowSize(label role, label nDim, label fitDegree)
{
    return rhd::nCoefficients(nDim, role >= rhd::iLinear ? 1
                                    : role == rhd::iFull ? fitDegree
                                                         : 2);
}

const Pack* rhdLanePacker::packWeights(size_t s, size_t size, label nCells)
{
    const label n = rowSize(label(s), nDim_, fitDegree_);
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
    return size > 0 && all(&rhdLane::shared, nCells)
               ? arena_.share(weights, size * n)
               : weights;
}

std::vector<rhd::Offset> rhdLanePacker::distantLines(label firstSlot)
{
    constexpr rhd::Offset line = rhd::cacheLine / sizeof(double);
    const auto stride = rhd::Offset(records_.stateStride());
    const long own = long(stride) * firstSlot;
    std::vector<rhd::Offset> lines;

    // What this pack or the one before has asked for is there already
    const auto ask = [&](rhd::Offset at)
    {
        if (at / line >= askedAt_.size())
        {
            askedAt_.resize(2 * (at / line) + 1, -2 * rhd::lanes);
        }
        if (std::exchange(askedAt_[at / line], firstSlot)
            < firstSlot - rhd::lanes)
        {
            lines.push_back(at / line * line);
        }
    };
    for (const rhd::Offsets& member : members_)
    {
        for (const rhd::Offset at : member.lane)
        {
            if (std::abs(long(at) - own) > long(stride) * rhd::nearCells)
            {
                ask(at);
                ask(at + stride - 1);
            }
        }
    }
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

void rhdLanePacker::packStencils(rhd::CellPack& p, label firstSlot, bool known)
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
        stencils[s].weights = known
                                  ? boxes_.stencils[s].weights
                                  : packWeights(s, stencils[s].size, p.nCells);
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

void rhdLanePacker::joinPoints(const rhd::CellPack& p)
{
    for (label i = 0; i < p.nCells; ++i)
    {
        std::vector<scalar>& points = lanes[i].facePoints;
        const size_t nOwn = points.size() / nDim_;
        std::vector<scalar>& spreads = lanes[i].spreads;
        const size_t ofSpread = spreads.size() / std::max<size_t>(nOwn, 1);

        // A lane with fewer face points repeats its first
        while (label(points.size()) < p.nFacePoints * nDim_)
        {
            points.push_back(points[points.size() % nDim_]);
        }
        while (spreads.size() < p.nFacePoints * ofSpread)
        {
            spreads.push_back(spreads[spreads.size() % ofSpread]);
        }
        points.insert(points.end(), lanes[i].sourcePoints.begin(),
                      lanes[i].sourcePoints.end());
        std::vector<scalar>& shares = lanes[i].faceShares;
        shares.resize(p.nFacePoints, 0);
        shares.insert(shares.end(), lanes[i].sourceShares.begin(),
                      lanes[i].sourceShares.end());
    }
}

void rhdLanePacker::trimSpreads(rhd::CellPack& p)
{
    const bool warped =
        std::any_of(lanes, lanes + p.nCells,
                    [](const rhdLane& lane) { return lane.warped; });
    p.nArms = nDim_ - !warped;
    for (label i = 0; !warped && i < p.nCells; ++i)
    {
        std::vector<scalar>& spreads = lanes[i].spreads;
        const size_t kept = size_t(nDim_) * nDim_;
        for (size_t at = kept; at < kept * p.nFacePoints; ++at)
        {
            spreads[at] = spreads[at + at / kept * nDim_];
        }
        spreads.resize(kept * p.nFacePoints);
    }
}

void rhdLanePacker::packPoints(rhd::CellPack& p)
{
    const bool share = all(&rhdLane::sharesPoints, p.nCells);
    const auto packed = [&](column list, label period = 0)
    {
        const Pack* packs = interleave(list, p.nCells, period, max(period, 1));
        return share ? arena_.share(packs, longest(list, p.nCells)) : packs;
    };
    for (rhdLane& lane : lanes)
    {
        lane.pointsNumber = -1;
    }
    joinPoints(p);
    p.moments = packed(&rhdLane::moments);
    p.points = packed(&rhdLane::facePoints, nDim_);
    p.shares = packed(&rhdLane::faceShares);
    if (records_.faceMeans)
    {
        trimSpreads(p);
        p.spreads = packed(&rhdLane::spreads);
        p.tilts = p.nArms == nDim_ ? packed(&rhdLane::tilts) : nullptr;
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
    const long fit = commonFit(nCells);
    const bool known = fit >= 0 && fit == boxesFit_;
    packStencils(p, firstSlot, known);
    p.scalars = interleave(&rhdLane::scalars, nCells);
    p.gamma = interleave(&rhdLane::gamma, nCells);
    p.directions = interleave(&rhdLane::directions, nCells, nDim_, nDim_ + 1);
    if (known)
    {
        p.moments = boxes_.moments;
        p.points = boxes_.points;
        p.shares = boxes_.shares;
        p.nArms = boxes_.nArms;
        p.spreads = boxes_.spreads;
        p.tilts = boxes_.tilts;
    }
    else
    {
        packPoints(p);
    }
    p.sourceWeights = interleave(&rhdLane::sourceWeights, nCells);
    p.bytes = arena_.bytesSince(p.stencils);
    const rhd::PlaceLayout layout(records_);
    p.sourcePlaces = interleave(&rhdLane::sourcePlaces, nCells, layout.iWeight,
                                layout.size());
    if (fit >= 0)
    {
        boxes_ = p;
        boxesFit_ = fit;
    }
    return p;
}

} // namespace Foam
