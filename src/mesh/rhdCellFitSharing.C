// SPDX-License-Identifier: GPL-3.0-or-later
//
// The part of rhdCellFit that serves the cells of a lattice. They are fitted as
// ideal boxes, so the weights do not depend on which of them comes first.

#include "mesh/rhdCellFit.H"

namespace Foam
{
namespace
{

//- To 16 bits, so that the mesh's rounding seldom tells equal boxes apart
scalar rounded(scalar x)
{
    int exponent = 0;
    const scalar fraction = std::frexp(x, &exponent);
    return std::ldexp(std::rint(std::ldexp(fraction, 16)), exponent - 16);
}

} // namespace

//- Set coordinates in which the cell is an ideal box
rhdCellFit::key rhdCellFit::takeAsBox(label celli)
{
    const vector& edges = lattice_.edgesOf(celli);
    const auto [shortest, longest] =
        std::minmax_element(edges.v_, edges.v_ + nDim_);
    const bool stretched = *longest > stretchedAspect * *shortest;
    centroid_ = graph_[celli].centroid;
    boxLike_ = true;
    toLocal_ = toRound_ = tensor::I;
    boxEdges_ = vector::one;
    for (label d = 0; d < nDim_; ++d)
    {
        (*boxEdges_)[d] =
            stretched ? 1 : rounded(edges[d] / graph_[celli].size);
        toLocal_(d, d) = (*boxEdges_)[d] / edges[d];
        toRound_(d, d) = 1 / edges[d];
    }
    return {lattice_.kindOf(celli),
            {boxEdges_->x(), boxEdges_->y(), boxEdges_->z()}};
}

//- Put an inner box's chosen members in the order of their offsets
void rhdCellFit::sortMembers()
{
    const auto before = [&](label a, label b)
    {
        const point x = placeOf(a), y = placeOf(b);
        return std::lexicographical_compare(x.v_, x.v_ + 3, y.v_, y.v_ + 3);
    };
    if (innerBox_)
    {
        std::sort(chosen_.begin(), chosen_.end(), before);
    }
}

bool rhdCellFit::fitAsBefore(label celli)
{
    if (lattice_.kindOf(celli) == rhdLattice::none)
    {
        return false;
    }
    const auto entry = shared_.find(takeAsBox(celli));
    if (entry == shared_.end() || !entry->second)
    {
        return false;
    }
    adopt(celli, *entry->second);
    return true;
}

void rhdCellFit::adopt(label celli, const result& known)
{
    if (std::exchange(held_, &known) != &known)
    {
        found_ = known;
        ++number_;
    }
    const auto place = [&](stencil& s)
    {
        for (size_t m = 0; m < s.routes.size(); ++m)
        {
            around_.follow(celli, s.routes[m], s.members[m]);
        }
    };
    for (stencil* s : {&found_.full, &found_.quadratic, &found_.probes,
                       &found_.images, &found_.mirrored})
    {
        place(*s);
    }
    std::for_each_n(found_.linear.begin(), found_.nLinear, place);
}

//- False if the cell shares nothing
bool rhdCellFit::fitShared(label celli, const std::vector<point>& points)
{
    if (lattice_.kindOf(celli) == rhdLattice::none)
    {
        return false;
    }
    const auto [entry, isNew] = shared_.try_emplace(takeAsBox(celli));
    const vector& edges = *boxEdges_;
    if (isNew)
    {
        found_ = result();
        const auto table = rhd::monomials(nDim_);
        for (int k = 0; k < algebra_.size(); ++k)
        {
            found_.moments[k] = 1;
            for (label d = 0; d < nDim_; ++d)
            {
                const int n = table[k].power[d];
                found_.moments[k] *= n % 2 ? 0 : pow(edges[d] / 2, n) / (n + 1);
            }
        }
        innerBox_ = degree_ == 2 && lattice_.inner(celli);
        fitOwn(celli, points);
        if (around_.deepest <= lattice_.rings(celli))
        {
            entry->second = found_;
        }
    }
    if (entry->second)
    {
        adopt(celli, *entry->second);
    }
    return entry->second.has_value();
}

} // namespace Foam
