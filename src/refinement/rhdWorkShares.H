// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdForest.H"

namespace Foam
{

//- Shares a forest's leaves among the ranks. The step levels take turns, so the
//  leaves of each are cut into equal runs, along a curve that fills the mesh.
class rhdWorkShares
{
public:
    explicit rhdWorkShares(const rhdForest& forest);

    //- By numbered leaf. Cyclic partners share a rank, as do the leaves that
    //  have the same origin.
    labelList ranks(const labelUList& origins, label nRanks) const;

private:
    const rhdForest& forest_;

    //- The roots along the curve
    std::vector<label> order_;

    //- By root: the greatest inverse crossing time near it
    scalarList rates_;

    void findRates(const scalarList& areas, const scalarList& volumes);
    labelList cutLevels(label nRanks) const;
};

} // namespace Foam
