// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdLanePacker.H"
#include "kernels/sources/PlaceLayout.H"
#include "mesh/rhdGeometry.H"

namespace Foam
{

//- The points inside a cell at which its sources are found
class rhdSourcePoints
{
public:
    rhdSourcePoints(const rhdGeometry& geometry, const rhd::Records& records,
                    label degree)
        : geometry_(geometry), layout_(records), degree_(degree)
    {
    }

    //- Fill a lane's sourceWeights and sourcePlaces. `push` is the sum of the
    //  outward area vectors of the cell's face points. Returns the points, with
    //  their weights in the cell's mean.
    const std::vector<rhdVolumePoint>& describe(const rhdShape& shape,
                                                scalar measure,
                                                const vector& push,
                                                rhdLane& lane);

    //- After `describe`: the mean force that point q gives resting gas of this
    //  pressure and energy density
    vector restingForce(size_t q, scalar p, scalar E) const
    {
        return p * ofPressure_[q] + (E + p) * ofEnthalpy_[q];
    }

private:
    const rhdGeometry& geometry_;
    rhd::PlaceLayout layout_;
    label degree_;
    std::vector<rhdVolumePoint> rule_;
    std::vector<vector> ofPressure_, ofEnthalpy_;

    void chooseRule(const rhdShape& shape);

    //- Returns the force of a unit pressure there, but for that of the symmetry
    vector describePlace(const point& x, scalar width, scalar* place) const;
};

} // namespace Foam
