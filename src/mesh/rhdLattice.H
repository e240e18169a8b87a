// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdCellGraph.H"

namespace Foam
{

//- Finds the cells that lie among equal boxes, and sorts them by the boundaries
//  near them. Cells of one kind and one aspect have the same stencils.
class rhdLattice
{
public:
    static constexpr label none = -1;

    //- A kind vouches for this many rings, which the graph must reach. If
    //  `compact`, that of an inner cell vouches for two.
    rhdLattice(const rhdCellGraph& graph, label nDim, label rings,
               bool compact);

    label rings(label nodei) const
    {
        return compact_ && inner(nodei) ? 2 : rings_;
    }

    label kindOf(label nodei) const { return kinds_[nodei]; }

    //- Whether it has a kind, and no wall or open boundary within two rings
    bool inner(label nodei) const
    {
        return inner_[nodei] && kinds_[nodei] != none;
    }

    //- Of a box; 1 in directions that are not solved
    const vector& edgesOf(label nodei) const { return edges_[nodei]; }

private:
    const rhdCellGraph& graph_;
    label nDim_, rings_;
    bool compact_;
    std::vector<label> kinds_;
    std::vector<bool> inner_;
    std::vector<vector> edges_;

    //- From a cell's own links
    label firstKind(label nodei) const;

    bool farFromBoundaries(label nodei) const;

    //- Let each kind stand for the neighbours' too
    void widen();
};

} // namespace Foam
