// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdCellPacks.H"
#include "discretisation/rhdSourcePoints.H"
#include "fields/rhdUnits.H"
#include "profiles/rhdProfile.H"

namespace Foam
{

class fvMesh;

//- The start profile of a case with gravity. Where it is smooth and at rest,
//  the scheme's errors on it are found once and taken off, so that an
//  atmosphere in balance stays at rest to rounding. See Balance.H.
class rhdReference
{
public:
    //- Collective
    rhdReference(const fvMesh& mesh, const rhdGeometry& geometry,
                 const rhdCoupledFaces& coupled, const rhdUnits& units,
                 const rhd::Records& records, label degree);

    //- Put its averages in a state array. False on all ranks if there is no
    //  profile to use, or no cell of it is at rest. Collective.
    bool average(const rhdCellPacks& cells, double* states);

    //- Give packs their `balance`, from the points that `found` holds of them
    void balance(rhdCellPacks& cells, const rhd::ReconstructionBuffers& found,
                 int first, int last);

    //- Say what it has done. Collective.
    void report() const;

private:
    //- With c = 1
    struct value
    {
        scalar D, g, p;
    };

    const rhdGeometry& geometry_;
    const rhdCoupledFaces& coupled_;
    const rhdUnits& units_;
    const rhdGas& gas_;
    rhd::Records records_;
    label degree_;
    autoPtr<rhdProfile> profile_;

    //- By slot
    std::vector<bool> resting_;

    label nBalanced_ = 0;
    rhdShape shape_;

    //- Of gas at rest, at a point of the mesh; NaN where there is none
    value at(const point& x) const;

    value of(const double* record) const;

    //- The force on the cell of shape_, over its mean pressure, by rules of
    //  this degree
    vector force(label degree, scalar measure) const;

    //- `inside` are the states at the pack's source points
    bool balanceCell(rhd::CellPack& cell, int lane, const double* state,
                     const double* points, const rhd::Pack* inside,
                     rhd::DensityAndHeat* balance) const;

    void balanceForce(rhd::CellPack& cell, int lane) const;
};

} // namespace Foam
