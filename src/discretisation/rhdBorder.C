// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdBorder.H"
#include "discretisation/rhdLayout.H"
#include "kernels/stepping/Shares.H"

namespace Foam
{

using rhd::lanes;

namespace
{

//- The entries of a verdict: the share of the change that a cell takes, the
//  share of that which may alter its tracers, and those tracers
enum
{
    iShare,
    iTracerShare,
    iTracers
};

} // namespace

rhdBorder::rhdBorder(const rhdProblem& problem, const rhdLayout& layout,
                     int coarseLevel, rhdLevel& coarse, rhdLevel& fine)
    : records_(problem.records), coarse_(coarse), fine_(fine)
{
    const polyMesh& mesh = problem.geometry.mesh();
    const rhdCellPacks& cells = coarse.residual().cells();
    for (label facei = 0; facei < mesh.nFaces(); ++facei)
    {
        const auto [owner, behind] = layout.levels.beside(facei);
        if (owner == behind || min(owner, behind) != coarseLevel)
        {
            continue;
        }
        faces_.push_back(
            {coarse.residual().faces().slotOfFace[facei],
             fine.residual().faces().slotOfFace[facei],
             owner == coarseLevel ? cells.slotOf[mesh.faceOwner()[facei]]
             : mesh.isInternalFace(facei)
                 ? cells.slotOf[mesh.faceNeighbour()[facei]]
                 : cells.slotBehind[facei - mesh.nInternalFaces()]});
    }
    coarseCells_ = listCells(coarse, &face::coarseSlot);
    fineCells_ = listCells(fine, &face::fineSlot);
    first_.resize(records_.iShock() * faces_.size());
    excess_.resize(first_.size());
    verdicts_.resize(verdictSize() * cells.nSlots);
}

std::vector<rhdBorder::cell> rhdBorder::listCells(const rhdLevel& level,
                                                  label face::*slot) const
{
    const rhdFacePacks& packs = level.residual().faces();
    labelList faceAt(label(packs.sidesOf.size()), -1);
    for (size_t i = 0; i < faces_.size(); ++i)
    {
        faceAt[faces_[i].*slot] = label(i);
    }
    std::vector<cell> cells;
    for (label own = 0; own < label(packs.updates.size()) * lanes; ++own)
    {
        const rhd::UpdatePack& pack = packs.updates[own / lanes];
        cell found{own, {}};
        for (int f = 0; f < pack.nFaces; ++f)
        {
            const scalar factor = pack.factors[f][own % lanes];
            const auto at =
                label(pack.faces[f].lane[own % lanes] / records_.stateStride());
            if (factor != 0 && faceAt[at] >= 0)
            {
                found.terms.emplace_back(faceAt[at], factor);
            }
        }
        if (!found.terms.empty())
        {
            cells.push_back(std::move(found));
        }
    }
    return cells;
}

void rhdBorder::open()
{
    const int n = records_.iShock();
    for (size_t i = 0; i < faces_.size(); ++i)
    {
        std::copy_n(coarse_.residual().flux(faces_[i].coarseSlot), n,
                    &first_[n * i]);
    }
    std::fill(excess_.begin(), excess_.end(), 0.0);
}

void rhdBorder::add(const rhdLevel& level, label face::*slot, scalar span)
{
    const int n = records_.iShock();
    for (size_t i = 0; i < faces_.size(); ++i)
    {
        const double* F = level.residual().flux(faces_[i].*slot);
        for (int v = 0; v < n; ++v)
        {
            excess_[n * i + v] += span * (F[v] - first_[n * i + v]);
        }
    }
}

//- What a coarse cell takes of entry v of a change. It is linear in the change,
//  so it serves the cell's sum and each of its faces alike.
double rhdBorder::taken(const double* verdict, const double* change,
                        int v) const
{
    const int k = v - records_.nVariables();
    const double kept = verdict[iTracerShare];
    return verdict[iShare]
           * (k < 0
                  ? change[v]
                  : kept * change[v]
                        + (1 - kept) * verdict[iTracers + k] * change[rhd::iD]);
}

//- Returns whether the cell has taken all
bool rhdBorder::settleCell(const cell& c,
                           const std::vector<rhd::Range>& tracerBounds,
                           std::vector<double>& change)
{
    const int n = records_.iShock(), nGas = records_.nVariables();
    change.assign(n, 0);
    for (const auto& [i, factor] : c.terms)
    {
        for (int v = 0; v < n; ++v)
        {
            change[v] += factor * excess_[n * i + v];
        }
    }
    double* U = coarse_.record(0, c.slot);
    double* verdict = &verdicts_[verdictSize() * c.slot];
    verdict[iShare] = verdict[iTracerShare] = 1;
    if (std::count(change.begin(), change.end(), 0.0) == n)
    {
        return true;
    }
    rhd::Gas end{};
    std::transform(U, U + nGas, change.begin(), end.begin(), std::plus<>());
    const double share = rhd::safeShare(rhd::gasOf(records_, U), end);
    const double D = U[rhd::iD] + share * change[rhd::iD];
    verdict[iShare] = share;
    for (int k = 0; k < records_.nTracers; ++k)
    {
        const double s = verdict[iTracers + k] = U[nGas + k] / U[rhd::iD];
        verdict[iTracerShare] =
            min(verdict[iTracerShare],
                rhd::tracerShare(
                    s, share * (change[nGas + k] - s * change[rhd::iD]) / D,
                    tracerBounds[k]));
    }
    for (int v = 0; v < n; ++v)
    {
        U[v] += taken(verdict, change.data(), v);
    }
    coarse_.residual().stir(c.slot);
    return share == 1 && verdict[iTracerShare] == 1;
}

label rhdBorder::settle(const std::vector<rhd::Range>& tracerBounds)
{
    std::vector<double> change;
    label nRefusals = 0;
    for (const cell& c : coarseCells_)
    {
        nRefusals += !settleCell(c, tracerBounds, change);
    }
    return nRefusals;
}

std::vector<label> rhdBorder::handBack()
{
    coarse_.residual().share(verdicts_.data(), verdictSize());
    const int n = records_.iShock();
    std::vector<label> changed;
    for (const cell& c : fineCells_)
    {
        double* U = fine_.record(0, c.slot);
        bool any = false;
        for (const auto& [i, factor] : c.terms)
        {
            const double* verdict =
                &verdicts_[verdictSize() * faces_[i].coarseCell];
            if (verdict[iShare] == 1 && verdict[iTracerShare] == 1)
            {
                continue;
            }
            const double* excess = &excess_[n * i];
            for (int v = 0; v < n; ++v)
            {
                U[v] -= factor * (excess[v] - taken(verdict, excess, v));
            }
            any = true;
        }
        if (any)
        {
            fine_.residual().stir(c.slot);
            changed.push_back(c.slot);
        }
    }
    return changed;
}

} // namespace Foam
