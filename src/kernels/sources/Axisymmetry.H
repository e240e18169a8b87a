// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The geometric sources of averages that are weighted by the radius:
//
//   (p + m_phi v_phi)/r   of radial momentum
//   -m_phi v_r/r          of azimuthal momentum

#include "kernels/sources/Source.H"

namespace rhd
{

class Axisymmetry : public Source
{
    static constexpr int iSwirl = iM + 2;

    int iRadial_;
    bool swirls_;

public:
    //- `radial` is the solver's axis along which the radius changes
    Axisymmetry(int radial, int nMomenta)
        : iRadial_(iM + radial), swirls_(nMomenta == 3)
    {
    }

    void add(double /*t*/, const SourcePoint* points, const Thermo<Pack>* gas,
             int n) const override
    {
        for (int q = 0; q < n; ++q)
        {
            const SourcePoint& point = points[q];
            Pack push = gas[q].p;
            if (swirls_)
            {
                const Pack speed = point.U[iSwirl] * gas[q].invW;
                push += point.U[iSwirl] * speed;
                point.mean[iSwirl] -=
                    point.weightOverRadius * speed * point.U[iRadial_];
            }
            point.addOverRadius(iRadial_, push);
        }
    }
};

} // namespace rhd
