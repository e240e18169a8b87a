// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/FaceSweep.H"

#include <algorithm>
#include <utility>
#include <vector>

namespace rhd
{
namespace
{

//- Tracers ride on the mass flux, from its upwind side
void addTracerFluxes(const FaceSweep& sweep, const Offsets* at,
                     const Pack& massFlux, Pack* sum)
{
    for (int k = 0; k < sweep.records.nTracers; ++k)
    {
        const double* base = sweep.points + sweep.records.nVariables() + k;
        sum[k] += massFlux
                  * select(massFlux > 0.0, gatherOne(base, at[0]),
                           gatherOne(base, at[1]));
    }
}

template<int NM>
RHD_INLINE void pose(const FaceSweep& sweep, const Offsets* at,
                     const Pack* normal, RiemannProblem<Pack>& r,
                     Thermo<Pack>* t)
{
    for (int s = 0; s < 2; ++s)
    {
        gather<iM + NM>(sweep.points, at[s], r.U[s]);
        t[s].set<NM>(r.U[s]);
    }
    for (int d = 0; d < NM; ++d)
    {
        r.n[d] = d < sweep.records.nDim ? normal[d] : Pack(0.0);
    }
    if (sweep.records.shockIndicator)
    {
        const double* base = sweep.points + sweep.records.iShock();
        r.shock = larger(gatherOne(base, at[0]), gatherOne(base, at[1]));
    }
}

template<int NM>
void sweepWith(const FaceSweep& sweep, const FacePack* faces, int first,
               int last)
{
    constexpr int NV = iM + NM;
    constexpr int batch = EquationOfState::packsAtOnce / 2;
    const std::size_t nDim = sweep.records.nDim;
    const std::size_t stride = sweep.records.stateStride();
    std::vector<Pack> tracerSum(sweep.records.nTracers, 0.0);
    Pack sum[NV] = {}, speed = 0.0;

    // Points go through in batches, whichever packs they belong to
    int posed = first;
    std::size_t qPosed = 0;
    std::size_t q = 0;
    while (first < last)
    {
        RiemannProblem<Pack> problems[batch];
        Thermo<Pack> sides[batch][2];
        int n = 0;
        for (; n < batch && posed < last; ++n)
        {
            const FacePack& face = faces[posed];
            pose<NM>(sweep, face.records + 2 * qPosed,
                     face.geometry + (nDim + 1) * qPosed, problems[n],
                     sides[n]);
            if (int(++qPosed) == face.nPoints)
            {
                const FacePack& later = faces[std::min(posed + 4, last - 1)];
                prefetch(
                    later.records, 0,
                    later.nPoints
                        * (2 * sizeof(Offsets) + (nDim + 1) * sizeof(Pack)));
                prefetch(sweep.fluxes + stride * lanes * posed, 0,
                         sizeof(Pack) * stride);
                qPosed = 0;
                ++posed;
            }
        }
        sweep.eos->recover(sides[0], 2 * n);
        sweep.flux->solve(NM, problems, sides[0], n);

        for (int i = 0; i < n; ++i)
        {
            const FacePack& face = faces[first];
            const Pack& weight = face.geometry[(nDim + 1) * q + nDim];
            for (int v = 0; v < NV; ++v)
            {
                sum[v] += weight * problems[i].F[v];
            }
            speed += weight * problems[i].speed;
            if (!tracerSum.empty())
            {
                addTracerFluxes(sweep, face.records + 2 * q,
                                weight * problems[i].F[iD], tracerSum.data());
            }
            if (int(++q) < face.nPoints)
            {
                continue;
            }
            double* to = sweep.fluxes + stride * lanes * first;
            store<NV>(sum, to, stride);
            for (std::size_t k = 0; k < tracerSum.size(); ++k)
            {
                storeOne(std::exchange(tracerSum[k], 0.0), to + NV + k, stride);
            }
            if (sweep.speeds)
            {
                sweep.speeds[first] = speed;
            }
            for (int v = 0; v < NV; ++v)
            {
                sum[v] = 0.0;
            }
            speed = 0.0;
            q = 0;
            ++first;
        }
    }
}

} // namespace

void sweepFaces(const FaceSweep& sweep, const FacePack* faces, int first,
                int last)
{
    const int nMomenta = sweep.records.nMomenta;
    (nMomenta == 1   ? sweepWith<1>
     : nMomenta == 2 ? sweepWith<2>
                     : sweepWith<3>)(sweep, faces, first, last);
}

} // namespace rhd
