// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdFrame.H"
#include "models/rhdGas.H"

#include <algorithm>

namespace Foam
{

//- Between the case's states and the solver's records, in which c = 1, the
//  solved directions come first and unused momenta are left out. A state's
//  place, a solver point, matters only with `radialAbout`.
class rhdUnits
{
    const rhdFrame& frame_;
    scalar c_;
    int nMomenta_;

public:
    rhdUnits(const rhdFrame& frame, scalar c, int nMomenta)
        : frame_(frame), c_(c), nMomenta_(nMomenta)
    {
    }

    const rhdFrame& frame() const { return frame_; }

    //- Returns false if the state has momentum that the record has no room for
    bool toRecord(const rhdConserved& state, double* record,
                  const point& place = point::zero) const
    {
        const vector m = frame_.toCarried(frame_.toSolver(state.m), place) / c_;
        record[rhd::iD] = state.D;
        record[rhd::iE] = state.E / (c_ * c_);
        std::copy_n(m.v_, nMomenta_, record + rhd::iM);
        return std::all_of(m.v_ + nMomenta_, m.v_ + 3,
                           [](scalar x) { return x == 0; });
    }

    vector momentum(const double* record) const
    {
        vector m(Zero);
        std::copy_n(record + rhd::iM, nMomenta_, m.v_);
        return m;
    }

    rhdConserved fromRecord(const double* record,
                            const point& place = point::zero) const
    {
        const vector m = frame_.fromCarried(momentum(record), place);
        return {record[rhd::iD], frame_.toMesh(m) * c_,
                record[rhd::iE] * (c_ * c_)};
    }
};

} // namespace Foam
