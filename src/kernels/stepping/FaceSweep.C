// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/FaceSweep.H"
#include "kernels/stepping/FluxCorrection.H"

#include <algorithm>
#include <utility>
#include <vector>

namespace rhd
{
namespace
{

//- The mean of the two sides' corrections of entry v of the flux
Pack correctionOf(const FaceSweep& sweep, const Offsets* at, int v)
{
    const double* base = sweep.points + sweep.records.iCorrection() + v;
    return 0.5 * (gatherOne(base, at[0]) - gatherOne(base, at[1]));
}

//- The share of the tracers' corrections that leaves each side in its bounds
Pack tracerCorrectionShare(const FaceSweep& sweep, const Offsets* at,
                           const RiemannProblem<Pack>& r)
{
    const int first = sweep.records.nVariables();
    Pack share = 1.0;
    for (int k = 0; k < sweep.records.nTracers; ++k)
    {
        const auto [low, high] = sweep.tracerBounds[k];
        const double noise = 4 * ulp * std::max(abs(low), abs(high));
        const Pack C = correctionOf(sweep, at, first + k);
        for (int s = 0; s < 2; ++s)
        {
            const Pack value = gatherOne(sweep.points + first + k, at[s]);
            const Mask gains = s == 0 ? C < 0.0 : C > 0.0;
            const Pack room = select<Pack>(gains, high - value, value - low);
            share = smaller(share, fractionWithin<Pack>(
                                       r.speed * r.U[s][iD] * (room + noise),
                                       correctionCover * abs(C)));
        }
    }
    return share;
}

//- Tracers ride on the mass flux, from its upwind side
void addTracerFluxes(const FaceSweep& sweep, const Offsets* at,
                     const RiemannProblem<Pack>& r, const Pack& weight,
                     Pack* sum)
{
    const int first = sweep.records.nVariables();
    const Pack massFlux = weight * r.F[iD];
    for (int k = 0; k < sweep.records.nTracers; ++k)
    {
        const double* base = sweep.points + first + k;
        sum[k] += massFlux
                  * select(massFlux > 0.0, gatherOne(base, at[0]),
                           gatherOne(base, at[1]));
    }
    if (sweep.records.faceMeans)
    {
        const Pack share = weight * tracerCorrectionShare(sweep, at, r);
        for (int k = 0; k < sweep.records.nTracers; ++k)
        {
            sum[k] += share * correctionOf(sweep, at, first + k);
        }
    }
}

//- Points wait until they make a full batch for the recovery, whichever packs
//  they belong to
template<int NM>
class FaceBatch
{
    static constexpr int NV = iM + NM;
    static constexpr int size = EquationOfState::packsAtOnce / 2;

    const FaceSweep& sweep_;
    const Records records_;
    const FacePack* faces_;

    RiemannProblem<Pack> problems_[size];
    Thermo<Pack> sides_[size][2];
    int packs_[size], points_[size];
    int n_ = 0;

    //- Of the face pack whose points are being added up
    Pack sum_[NV], speed_;
    std::vector<Pack> tracerSum_;

    RHD_INLINE void correct(const Offsets* at, RiemannProblem<Pack>& r) const
    {
        const double* base = sweep_.points + records_.iCorrection();
        Pack C[NV], back[NV];
        gather<NV>(base, at[0], C);
        gather<NV>(base, at[1], back);
        for (int v = 0; v < NV; ++v)
        {
            C[v] = 0.5 * (C[v] - back[v]);
        }
        correctFlux<NM>(r, C);
    }

    RHD_INLINE void addToFace(int pack, int q, RiemannProblem<Pack>& r)
    {
        const FacePack& face = faces_[pack];
        if (records_.faceMeans)
        {
            correct(face.records + 2 * q, r);
        }
        const Pack& weight =
            face.geometry[(records_.nDim + 1) * q + records_.nDim];
        for (int v = 0; v < NV; ++v)
        {
            sum_[v] = weight * r.F[v] + (q == 0 ? Pack(0.0) : sum_[v]);
        }
        speed_ = weight * r.speed + (q == 0 ? Pack(0.0) : speed_);
        if (!tracerSum_.empty())
        {
            addTracerFluxes(sweep_, face.records + 2 * q, r, weight,
                            tracerSum_.data());
        }
        if (q + 1 == face.nPoints)
        {
            storeFace(pack);
        }
    }

    RHD_INLINE void storeFace(int pack)
    {
        const std::size_t stride = records_.stateStride();
        double* to = sweep_.fluxes + stride * lanes * pack;
        store<NV>(sum_, to, stride);
        for (std::size_t k = 0; k < tracerSum_.size(); ++k)
        {
            storeOne(std::exchange(tracerSum_[k], 0.0), to + NV + k, stride);
        }
        if (sweep_.speeds)
        {
            sweep_.speeds[pack] = speed_;
        }
    }

public:
    FaceBatch(const FaceSweep& sweep, const FacePack* faces)
        : sweep_(sweep), records_(sweep.records), faces_(faces),
          tracerSum_(records_.nTracers, 0.0)
    {
    }

    RHD_INLINE void add(int pack, int q)
    {
        const Offsets* at = faces_[pack].records + 2 * q;
        const Pack* normal = faces_[pack].geometry + (records_.nDim + 1) * q;
        RiemannProblem<Pack>& r = problems_[n_];
        for (int s = 0; s < 2; ++s)
        {
            gather<NV>(sweep_.points, at[s], r.U[s]);
            sides_[n_][s].template set<NM>(r.U[s]);
        }
        for (int d = 0; d < NM; ++d)
        {
            r.n[d] = d < records_.nDim ? normal[d] : Pack(0.0);
        }
        if (records_.shockIndicator)
        {
            const double* base = sweep_.points + records_.iShock();
            r.shock = larger(gatherOne(base, at[0]), gatherOne(base, at[1]));
        }
        packs_[n_] = pack;
        points_[n_] = q;
        if (++n_ == size)
        {
            finish();
        }
    }

    // One compiled copy, so that a face's rounding cannot depend on its place
    [[gnu::noinline]] void finish()
    {
        sweep_.eos->recover(sides_[0], 2 * n_);
        sweep_.flux->solve(NM, problems_, sides_[0], n_);
        for (int i = 0; i < n_; ++i)
        {
            addToFace(packs_[i], points_[i], problems_[i]);
        }
        n_ = 0;
    }
};

//- In 3D, a face's earlier cell often lies many blocks back
RHD_INLINE void prefetchPoints(const FaceSweep& sweep, const FacePack& face)
{
    const std::size_t stride = sweep.records.pointStride();
    for (int side = 0; side < 2; ++side)
    {
        for (const Offset at : face.records[side].lane)
        {
            prefetchRecord(sweep.points + at, stride);
        }
    }
}

template<int NM>
void sweepWith(const FaceSweep& sweep, const FacePack* faces, int first,
               int last)
{
    const std::size_t ofPoint =
        2 * sizeof(Offsets) + (sweep.records.nDim + 1) * sizeof(Pack);
    const std::size_t stride = sweep.records.stateStride();
    FaceBatch<NM> batch(sweep, faces);
    for (int pack = first; pack < last; ++pack)
    {
        const FacePack& face = faces[pack];
        if (sweep.still && sweep.still->spares(face.cellPacks, face.nCellPacks))
        {
            continue;
        }
        const int later = std::min(pack + 10, last - 1);
        prefetch(faces[later].records, 0, faces[later].nPoints * ofPoint);
        prefetch(sweep.fluxes + stride * lanes * later, 0,
                 sizeof(Pack) * stride);
        if (sweep.records.nDim == 3)
        {
            prefetchPoints(sweep, faces[std::min(pack + 4, last - 1)]);
        }
        for (int q = 0; q < face.nPoints; ++q)
        {
            batch.add(pack, q);
        }
    }
    batch.finish();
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
