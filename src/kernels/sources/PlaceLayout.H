// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/Records.H"

namespace rhd
{

//- The packs that describe a source point's place. The mesh's three coordinates
//  come first. Vectors are in the parts that the run carries, and a = lapse
//  over the conformal factor squared.
struct PlaceLayout
{
    //- If polar: the radial unit vector's two parts, and a over the radius
    int iOutward = 3, iCurvature = 5;

    //- With gravity: the lapse, and a times the gradients of the logarithms of
    //  it and of the conformal factor
    int iLapse, iLapseSlope, iFactorSlope;

    //- With either: the force per unit of pressure, in the solved directions,
    //  by which the quadrature misses the balance of a uniform pressure
    int iClosure;

    //- The last: the point's weight in the cell's mean
    int iWeight;

    explicit PlaceLayout(const Records& records)
        : iLapse(records.polar ? 6 : 3), iLapseSlope(iLapse + 1),
          iFactorSlope(iLapse + 4),
          iClosure(iLapse + (records.gravity ? 7 : 0)),
          iWeight(iClosure
                  + (records.polar || records.gravity ? records.nDim : 0))
    {
    }

    int size() const { return iWeight + 1; }
};

//- Turn the first two parts of a vector by the angle whose cosine and sine
//  are given
template<class T>
RHD_INLINE void turn(T* v, const T& cosine, const T& sine)
{
    const T first = cosine * v[0] - sine * v[1];
    v[1] = cosine * v[1] + sine * v[0];
    v[0] = first;
}

} // namespace rhd
