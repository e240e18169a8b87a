// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The geometric sources of averages that are weighted by the radius, or round a
// centre by its square. Each direction phi that curves gives
//
//   (p + m_phi v_phi)/r   of radial momentum
//   -m_phi v_r/r          of its own

#include "kernels/sources/Source.H"

namespace rhd
{

class Axisymmetry : public Source
{
    int iRadial_;

    //- The momenta from iFirstCurved_ on curve, and those up to iEnd_ are
    //  carried
    int iFirstCurved_, iEnd_;

public:
    //- `radial` is the solver's axis along which the radius changes. The last
    //  nCurved axes curve.
    Axisymmetry(int radial, int nCurved, int nMomenta)
        : iRadial_(iM + radial), iFirstCurved_(maxVariables - nCurved),
          iEnd_(iM + nMomenta)
    {
    }

    void add(double /*t*/, const SourcePoint* points, const Thermo<Pack>* gas,
             int n) const override
    {
        for (int q = 0; q < n; ++q)
        {
            const SourcePoint& point = points[q];
            Pack push = double(maxVariables - iFirstCurved_) * gas[q].p;
            for (int v = iFirstCurved_; v < iEnd_; ++v)
            {
                const Pack speed = point.U[v] * gas[q].invW;
                push += point.U[v] * speed;
                point.addOverRadius(v, -speed * point.U[iRadial_]);
            }
            point.addOverRadius(iRadial_, push);
        }
    }
};

} // namespace rhd
