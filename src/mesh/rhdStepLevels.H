// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdCellGraph.H"

namespace Foam
{

//- Sorts the cells by the time that light takes to cross them. Level 0 holds
//  the largest, and each other level takes steps half as long as the one
//  before. Levels follow from the mesh alone, and each is a few cells thick.
class rhdStepLevels
{
public:
    //- Unless `wanted`, there is one level. Collective.
    rhdStepLevels(const polyMesh& mesh, const rhdCellGraph& graph,
                  const rhdCoupledFaces& coupled, bool wanted);

    //- Over all ranks: the number of cells on each level
    const std::vector<scalar>& sizes() const { return sizes_; }

    int count() const { return int(sizes_.size()); }

    int of(label celli) const { return level_.empty() ? 0 : level_[celli]; }

    //- The levels of a face's owner, and of the cell behind it if there is one
    std::array<int, 2> beside(label facei) const
    {
        const label b = facei - neighbour_.size();
        return level_.empty()
                   ? std::array{0, 0}
                   : std::array{of(owner_[facei]), b < 0 ? of(neighbour_[facei])
                                                         : int(behind_[b])};
    }

    //- The cell-steps of levels of these sizes, in one step of the last
    static scalar work(const std::vector<scalar>& sizes);

    //- The cell-steps of one level for all, over those of these sizes
    static scalar gain(const std::vector<scalar>& sizes);

    //- Roughly the sizes that cells would get from these inverse crossing
    //  times. Collective.
    static std::vector<scalar> sizesFor(const scalarList& rates);

private:
    const polyMesh& mesh_;
    const labelList &owner_, &neighbour_;
    labelList level_;

    //- By boundary face
    labelList behind_;

    std::vector<scalar> sizes_;

    //- Copy to behind_ what lies behind each coupled face
    void exchange(const rhdCoupledFaces& coupled);

    void thicken(const rhdCoupledFaces& coupled);
};

} // namespace Foam
