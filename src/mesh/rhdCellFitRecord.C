// SPDX-License-Identifier: GPL-3.0-or-later
//
// The part of rhdCellFit that keeps a cell's fit for a later mesh. Members are
// kept as routes, which hold in any numbering.

#include "mesh/rhdCellFit.H"
#include "kernels/reconstruction/CellPack.H"

namespace Foam
{

static_assert(rhdNeighbourhood::bitsOfStep == 8, "A step is kept as a byte");

const rhdCellFit::stencil& rhdCellFit::byRole(label role) const
{
    switch (role)
    {
    case rhd::iFull:
        return found_.full;
    case rhd::iQuadratic:
        return found_.quadratic;
    case rhd::iProbes:
        return found_.probes;
    case rhd::iImages:
        return found_.images;
    case rhd::iFront:
        return found_.mirrored;
    default:
        return found_.linear[role - rhd::iLinear];
    }
}

void rhdCellFit::record::forEachStencil(
    const std::function<void(label, label, label)>& action) const
{
    label role = 0;
    for (auto at = layout.begin(); at != layout.end(); ++at)
    {
        const label nCoefficients = *at++;
        label nMembers = 0;
        for (; *at != 0; ++nMembers)
        {
            at = std::find(at, layout.end(), 0) + 1;
        }
        action(role++, nMembers, nCoefficients);
    }
}

rhdCellFit::record rhdCellFit::remember() const
{
    static thread_local std::vector<std::uint8_t> bytes;
    bytes.clear();
    for (label role = 0; role < rhd::iLinear + found_.nLinear; ++role)
    {
        bytes.push_back(std::uint8_t(byRole(role).nCoefficients));
        for (std::uint64_t route : byRole(role).routes)
        {
            for (; route > 0; route >>= rhdNeighbourhood::bitsOfStep)
            {
                bytes.push_back(std::uint8_t(route));
            }
            bytes.push_back(0);
        }
        bytes.push_back(0);
    }
    return {around_.deepest, bytes, {}, static_cast<const summary&>(found_)};
}

void rhdCellFit::recall(label celli, const record& known)
{
    setCoordinates(celli);
    held_ = nullptr;
    ++number_;
    around_.deepest = known.rings;
    static_cast<summary&>(found_) = known.facts;
    found_.linear.resize(
        std::max<size_t>(found_.linear.size(), found_.nLinear));
    auto at = known.layout.begin();
    auto weights = known.weights.begin();
    for (label role = 0; at != known.layout.end(); ++role, ++at)
    {
        auto& s = const_cast<stencil&>(byRole(role));
        s.nCoefficients = *at++;
        s.members.clear();
        s.routes.clear();
        for (; *at != 0; ++at)
        {
            std::uint64_t route = 0;
            for (int shift = 0; *at != 0; shift += rhdNeighbourhood::bitsOfStep)
            {
                route += std::uint64_t(*at++) << shift;
            }
            s.routes.push_back(route);
            around_.follow(celli, route, s.members.emplace_back());
        }
        const long n = long(s.routes.size()) * s.nCoefficients;
        s.weights.assign(weights, weights + n);
        weights += n;
    }
}

} // namespace Foam
