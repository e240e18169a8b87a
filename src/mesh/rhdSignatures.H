// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdCellGraph.H"

namespace Foam
{

//- A hash of every bit that a fit can learn about a cell and the rings round
//  it. It does not depend on any numbering, so it finds such a patch of cells
//  again in a later mesh.
class rhdSignatures
{
public:
    explicit rhdSignatures(const rhdCellGraph& graph);

    std::uint64_t of(label celli, label rings);

private:
    const rhdCellGraph& graph_;

    //- By the number of rings, and by node. They are added when asked for.
    std::vector<std::vector<std::uint64_t>> hashes_;

    void addRing();
};

} // namespace Foam
