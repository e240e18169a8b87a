// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The sweep from cell averages to admissible point values. Each pair of Dim
// and NM is compiled in a file of its own.

#include "kernels/reconstruction/Axis.H"
#include "kernels/reconstruction/Balance.H"
#include "kernels/reconstruction/FaceMeans.H"
#include "kernels/reconstruction/HeatLimiter.H"
#include "kernels/reconstruction/Hybrid.H"
#include "kernels/reconstruction/ShockIndicator.H"
#include "kernels/reconstruction/Tracer.H"
#include "kernels/reconstruction/WenoPolynomial.H"

#include <algorithm>

namespace rhd
{

//- Limit the deviations; without the limiter, only note a failure
template<int NM>
RHD_INLINE void keepAdmissible(ReconstructionSweep& sweep, int pack,
                               const Pack* mean, const Pack& waves,
                               Pack (*deviation)[iM + NM])
{
    const CellPack& cell = sweep.buffers.cells[pack];
    const int n = cell.nPoints();
    appendRemainder(cell, deviation);
    if (sweep.settings.limited)
    {
        Pack theta = sweep.settings.weno
                         ? limit<NM>(mean, deviation, n + 1)
                         : limitWithHeat<NM>(mean, deviation, cell.shares, n,
                                             1.0 - waves);

        // WENO finds no fronts, but for those that its limiter meets
        const Pack front =
            sweep.settings.weno ? select<Pack>(theta < 1.0, 1.0, 0.0) : waves;
        if (any(front > 0.0))
        {
            theta *= flattenOnAxis<NM>(cell, mean, front, deviation);
        }
        sweep.buffers.theta[pack] = theta;
        sweep.counts.nLimited += popcount(theta < 1.0);
        return;
    }
    const Mask good = allAdmissible<NM, Pack>(mean, deviation, n, 0.0, 0.0);
    if (!all(good))
    {
        // The run stops after this sweep, which must not trip on the way
        sweep.counts.failed = long(pack) * lanes + find_first_set(!good);
        std::fill_n(deviation[0], n * (iM + NM), Pack(0.0));
    }
}

//- Write the records of a pack's face points
template<int NV>
RHD_INLINE void storePoints(const ReconstructionSweep& sweep,
                            const CellPack& cell, const Pack* mean,
                            const Pack (*deviation)[NV], const Pack& shock)
{
    const Records& records = sweep.settings.records;
    const std::size_t stride = records.pointStride();
    const int iShock = records.iShock();

    // The indicator rides in the last pair, if that has room for it
    const bool apart = records.shockIndicator && (NV % 2 == 0 || iShock > NV);
    double* to = sweep.buffers.points + cell.firstPoint;
    for (int q = 0; q < cell.nFacePoints; ++q, to += stride * lanes)
    {
        Pack U[NV + 1];
        for (int v = 0; v < NV; ++v)
        {
            U[v] = mean[v] + deviation[q][v];
        }
        U[NV] = shock;
        store<paired(NV)>(U, to, stride);
        if (apart)
        {
            storeOne(shock, to + iShock, stride);
        }
    }
}

//- Add the corrections of the fluxes to those records, from the gradient
//  times a weight
template<int Dim, int NM>
RHD_INLINE void
storeCorrections(ReconstructionSweep& sweep, const CellPack& cell,
                 const Pack* mean, const Thermo<Pack>& t,
                 const Pack (*gradient)[iM + NM], const Pack& weight)
{
    constexpr int NV = iM + NM;
    const Records& records = sweep.settings.records;
    const int n = cell.nFacePoints;
    auto* correction = sweep.scratch.corrections.rows<NV>(n);
    Pack(*drift)[Dim] = nullptr;
    if (records.nTracers > 0)
    {
        drift = sweep.scratch.drifts.rows<Dim>(n);
        std::fill_n(drift[0], Dim * n, Pack(0.0));
    }
    if (any(weight > 0.0))
    {
        FaceCorrections<Dim, NM>(cell, mean, t, gradient, weight, drift)
            .find(*sweep.settings.eos, t, correction);
    }
    else
    {
        std::fill_n(correction[0], NV * n, Pack(0.0));
    }
    const std::size_t stride = records.pointStride();
    double* to = sweep.buffers.points + cell.firstPoint + records.iCorrection();
    for (int q = 0; q < n; ++q, to += stride * lanes)
    {
        store<NV>(correction[q], to, stride);
    }
}

//- From the polynomial of full degree to admissible deviations
template<int Dim, int NM, int Degree>
RHD_INLINE Lowering findDeviations(ReconstructionSweep& sweep, int pack,
                                   const Pack* mean, const Thermo<Pack>& t,
                                   const Pack (*difference)[iM + NM],
                                   Pack (*rows)[iM + NM],
                                   Pack (*deviation)[iM + NM], Lookahead& ahead)
{
    const CellPack& cell = sweep.buffers.cells[pack];
    Lowering lowering;
    if (sweep.settings.weno)
    {
        NoLookahead idle;
        WenoPolynomial<Dim, NM, Degree>(sweep, cell, mean, rows)
            .form(t, difference);
        evaluate<Dim, Degree>(cell, rows, deviation, idle);
    }
    else
    {
        lowering = hybridDeviations<Dim, NM, Degree>(
            sweep, pack, mean, t, difference, rows, deviation, ahead);
    }
    ahead.neighbours(sweep.buffers.states);
    if (sweep.settings.records.gravity && any(lowering.front > 0.0))
    {
        centreSourcePoints(cell, lowering.front, deviation);
    }
    if (cell.balance)
    {
        addBalance<NM>(cell, mean, deviation);
    }
    keepAdmissible<NM>(sweep, pack, mean, lowering.waves, deviation);
    return lowering;
}

//- What the reconstruction of a pack has found, beside its deviations
template<int NV>
struct Reconstructed
{
    //- By member; null in still gas
    const Pack (*difference)[NV] = nullptr;

    const Pack (*rows)[NV] = nullptr;
    Pack shock = 0.0;
    Lowering lowering;
};

template<int Dim, int NM, int Degree>
RHD_INLINE Reconstructed<iM + NM>
reconstructVaried(ReconstructionSweep& sweep, int pack, const Pack* mean,
                  const Thermo<Pack>& t, Pack (*deviation)[iM + NM])
{
    constexpr int NV = iM + NM;

    // At degree 0, the only stencil is the shock indicator's
    constexpr int fitDegree = std::max(Degree, 1);
    const CellPack& cell = sweep.buffers.cells[pack];
    auto* difference = sweep.scratch.differences.rows<NV>(cell.nMembers);
    auto* rows = sweep.scratch.candidates.rows<NV>(
        CandidateRows<Dim, fitDegree>::count(cell.nLinear));

    Lookahead ahead(sweep, pack);
    gatherDifferences(sweep.buffers.states, cell, mean, difference, ahead);
    fitFull<Dim, fitDegree>(cell, difference, rows, ahead);
    if constexpr (Dim == 3)
    {
        ahead.points(sweep);
    }
    Reconstructed<NV> found{difference, rows, 0.0, {}};
    if (sweep.settings.records.shockIndicator)
    {
        found.shock = shockIndicator<Dim, NM>(mean, t, rows);
    }
    if constexpr (Degree == 0)
    {
        std::fill_n(deviation[0], (cell.nPoints() + 1) * NV, Pack(0.0));
        if (cell.balance)
        {
            addBalance<NM>(cell, mean, deviation);
        }
    }
    else
    {
        found.lowering = findDeviations<Dim, NM, Degree>(
            sweep, pack, mean, t, difference, rows, deviation, ahead);
    }
    ahead.finish();
    return found;
}

//- In still gas, `t` is not read
template<int Dim, int NM, int Degree>
RHD_INLINE void reconstructPack(ReconstructionSweep& sweep, int pack,
                                bool still, const Pack* mean,
                                const Thermo<Pack>& t)
{
    constexpr int NV = iM + NM;
    const CellPack& cell = sweep.buffers.cells[pack];
    auto* deviation = sweep.scratch.deviations.rows<NV>(cell.nPoints() + 1);
    Reconstructed<NV> found;
    if (still)
    {
        std::fill_n(deviation[0], (cell.nPoints() + 1) * NV, Pack(0.0));
        if (sweep.survey)
        {
            sweep.buffers.coldness[pack] = 0.0;
        }
    }
    else
    {
        found =
            reconstructVaried<Dim, NM, Degree>(sweep, pack, mean, t, deviation);
    }
    const Pack& theta = sweep.buffers.theta[pack];
    if (sweep.buffers.still && any(theta < 1.0))
    {
        sweep.buffers.still->stir(pack);
    }

    storePoints(sweep, cell, mean, deviation, found.shock);
    const Pack smooth = still ? 0.0 : (1.0 - found.lowering.front) * theta;
    if constexpr (Dim > 1 && Degree == 2)
    {
        if (cell.spreads)
        {
            storeCorrections<Dim, NM>(sweep, cell, mean, t, found.rows, smooth);
        }
    }
    for (int q = cell.nFacePoints; q < cell.nPoints(); ++q)
    {
        for (int v = 0; v < NV; ++v)
        {
            sweep.buffers.sourceStates.push_back(mean[v] + deviation[q][v]);
        }
    }
    if (sweep.settings.records.nTracers > 0)
    {
        TracerReconstruction<Dim, Degree, NV>(sweep, pack, mean[iD])
            .run(found.difference, deviation, found.lowering);
    }
    sweep.counts.nLowered += popcount(found.lowering.happens());
}

//- A Survey's totals and extremes, lane by lane
class LaneSurvey
{
    Pack mass_ = 0.0, energy_ = 0.0;
    Pack minRho_ = HUGE_VAL, minP_ = HUGE_VAL, minInvGammaSqr_ = 1.0;

public:
    RHD_INLINE void add(const Pack& measure, const Thermo<Pack>& t)
    {
        mass_ += measure * t.D;
        energy_ += measure * t.E;
        where(measure > 0.0, minRho_) = smaller(minRho_, t.rho());
        where(measure > 0.0, minP_) = smaller(minP_, t.p);
        minInvGammaSqr_ = smaller(minInvGammaSqr_, t.invGammaSqr);
    }

    void addTo(Survey& s) const
    {
        for (int i = 0; i < lanes; ++i)
        {
            s.mass += double(mass_[i]);
            s.energy += double(energy_[i]);
            s.minRho = std::min<double>(s.minRho, minRho_[i]);
            s.minP = std::min<double>(s.minP, minP_[i]);
            s.minInvGammaSqr =
                std::min<double>(s.minInvGammaSqr, minInvGammaSqr_[i]);
        }
    }
};

template<int Dim, int NM, int Degree>
void reconstruct(ReconstructionSweep& sweep, int first, int last)
{
    constexpr int batch = EquationOfState::packsAtOnce;
    const std::size_t stride = sweep.settings.records.stateStride();
    LaneSurvey seen;
    sweep.buffers.sourceStates.clear();
    sweep.buffers.sourceTracers.clear();
    for (; first < last; first += batch)
    {
        const int n = std::min(batch, last - first);
        Pack mean[batch][iM + NM];
        Thermo<Pack> t[batch];
        bool still[batch];
        for (int k = 0; k < n; ++k)
        {
            load<iM + NM>(sweep.buffers.states + stride * lanes * (first + k),
                          stride, mean[k]);
            t[k].template set<NM>(mean[k]);
            still[k] = sweep.buffers.still
                       && sweep.buffers.still->look(
                           first + k, sweep.buffers.cells[first + k],
                           sweep.buffers.states);
        }
        if (sweep.survey || std::count(still, still + n, false) > 0)
        {
            sweep.settings.eos->recover(t, n);
        }
        for (int k = 0; k < n; ++k)
        {
            reconstructPack<Dim, NM, Degree>(sweep, first + k, still[k],
                                             mean[k], t[k]);
            if (sweep.survey)
            {
                seen.add(sweep.buffers.cells[first + k].scalars[iMeasure],
                         t[k]);
            }
        }
    }
    if (sweep.survey)
    {
        seen.addTo(*sweep.survey);
    }
}

template<int Dim, int NM>
Reconstructor reconstructorOfDegree(int degree)
{
    constexpr Reconstructor table[] = {
        reconstruct<Dim, NM, 0>, reconstruct<Dim, NM, 1>,
        reconstruct<Dim, NM, 2>, reconstruct<Dim, NM, 3>,
        reconstruct<Dim, NM, 4>};
    return table[degree];
}

} // namespace rhd
