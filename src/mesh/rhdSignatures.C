// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdSignatures.H"

#include <cstring>

namespace Foam
{
namespace
{

//- Each bit of either argument reaches all of the result's
std::uint64_t mix(std::uint64_t hash, std::uint64_t value)
{
    hash = (hash ^ value) * 0xbf58476d1ce4e5b9U + 0x9e3779b97f4a7c15U;
    hash = (hash ^ hash >> 31U) * 0x94d049bb133111ebU;
    return hash ^ hash >> 29U;
}

std::uint64_t mix(std::uint64_t hash, const scalar* values, int n)
{
    for (int i = 0; i < n; ++i)
    {
        std::uint64_t bits = 0;
        std::memcpy(&bits, values + i, sizeof(bits));
        hash = mix(hash, bits);
    }
    return hash;
}

} // namespace

rhdSignatures::rhdSignatures(const rhdCellGraph& graph)
    : graph_(graph), hashes_(1, std::vector<std::uint64_t>(graph.size()))
{
    rhd::Moments moments;
    for (label nodei = 0; nodei < graph.size(); ++nodei)
    {
        const rhdCellGraph::node& node = graph[nodei];
        graph.moments(nodei, moments);
        moments[0] = node.size;
        std::uint64_t hash = mix(mix(0, node.centroid.v_, 3), moments.data(),
                                 graph.algebra().size());
        for (size_t i = node.firstLink; i < node.endLink; ++i)
        {
            const rhdCellGraph::link& link = graph.linkAt(i);
            hash = mix(mix(hash, std::uint64_t(link.kind)),
                       graph.placement(link).t.v_, link.transform > 0 ? 3 : 0);
        }
        hashes_[0][nodei] = hash;
    }
}

void rhdSignatures::addRing()
{
    const std::vector<std::uint64_t>& inner = hashes_.back();
    std::vector<std::uint64_t> wider = inner;
    for (label nodei = 0; nodei < graph_.size(); ++nodei)
    {
        for (size_t i = graph_[nodei].firstLink; i < graph_[nodei].endLink; ++i)
        {
            const label cell = graph_.linkAt(i).cell;
            wider[nodei] =
                mix(wider[nodei],
                    graph_.holds(cell) ? inner[graph_.nodeOf(cell)] : 0);
        }
    }
    hashes_.push_back(std::move(wider));
}

std::uint64_t rhdSignatures::of(label celli, label rings)
{
    while (label(hashes_.size()) <= rings)
    {
        addRing();
    }
    return hashes_[rings][celli];
}

} // namespace Foam
