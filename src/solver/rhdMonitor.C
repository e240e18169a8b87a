// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdMonitor.H"

namespace Foam
{
namespace
{

//- A count held in a double, for printing. Some releases of OpenFOAM would
//  print an int64_t as a label, which cell-steps outgrow.
word whole(scalar count)
{
    return std::to_string(int64_t(count));
}

void requireWritten(OFstream& table)
{
    if (!table.stdStream().good())
    {
        FatalErrorInFunction
            << "Could not write " << table.name() << ". The disk is full "
            << "or the folder is read-only. Make room and restart."
            << exit(FatalError);
    }
}

} // namespace

rhdMonitor::rhdMonitor(const fvMesh& mesh, const rhdStatus& start)
    : mesh_(mesh), time_(mesh.time()), start_(start), startTime_(time_.value()),
      setUpSeconds_(time_.elapsedCpuTime())
{
    if (Pstream::master())
    {
        const fileName folder = time_.globalPath() / "postProcessing"
                                / "rhdFoam" / time_.timeName();
        mkDir(folder);
        table_.reset(new OFstream(folder / "diagnostics.dat"));
        table_->precision(15);
        *table_
            << "# Counts from firstOrderCells on, and balances, run from "
            << "time " << time_.timeName() << nl
            << "# time\tdeltaT\tCourant\tminRho\tminP\tmaxLorentz\t"
            << "limitedCells\tfirstOrderCells\tredoneSteps\troundoffRepairs\t"
            << "mass\tenergy\tmassBalance\tenergyBalance\tlowerOrderCells\t"
            << "massAdded\tenergyAdded\tredshiftedEnergy" << nl;
        openPatchTable(folder);
    }
    record(start);
}

void rhdMonitor::openPatchTable(const fileName& folder)
{
    patchTable_.reset(new OFstream(folder / "patches.dat"));
    patchTable_->precision(table_->precision());
    *patchTable_ << "# What has left through each patch since time "
                 << time_.timeName() << ". What has entered is negative" << nl
                 << "# time";
    for (const fvPatch& patch : mesh_.boundary())
    {
        if (!patch.coupled() && patch.type() != "empty"
            && patch.type() != "wedge")
        {
            patches_.append(patch.index());
            *patchTable_ << "\tmass(" << patch.name() << ")\tenergy("
                         << patch.name() << ')';
        }
    }
    *patchTable_ << nl;
}

void rhdMonitor::recordPatches(const rhdStatus& now)
{
    *patchTable_ << time_.value();
    for (const label patchi : patches_)
    {
        *patchTable_ << '\t' << now.out[patchi].mass << '\t'
                     << now.out[patchi].energy;
    }
    *patchTable_ << endl;
}

void rhdMonitor::noteChoking(const rhdStatus& now)
{
    constexpr scalar chokedShare = 0.99;
    for (const label patchi : patches_)
    {
        const rhdBeamPower& beam = now.beams[patchi];
        if (beam.delivered < chokedShare * beam.offered
            && choked_.insert(patchi))
        {
            const word& name = mesh_.boundary()[patchi].name();
            Info << "Note: inlet " << name << " is choked at time "
                 << time_.value() << ". The gas inside pushes back, and "
                 << whole(std::round(100 * beam.delivered / beam.offered))
                 << "% of the beam's energy flux enters. 'nozzles (" << name
                 << ");' in constant/rhdProperties delivers all of it" << endl;
        }
    }
}

void rhdMonitor::record(const rhdStatus& now)
{
    if (!table_)
    {
        return;
    }
    const std::array<scalar, 2> balance{
        (now.mass + now.massOut - start_.mass) / max(now.mass, start_.mass),
        (now.energy + now.energyOut - start_.energy)
            / max(now.energy, start_.energy)};

    *table_ << time_.value();
    for (const scalar value :
         {now.nSteps > 0 ? time_.deltaTValue() : 0, now.courant, now.minRho,
          now.minP, now.maxLorentzFactor, now.nLimited, now.nFirstOrder,
          now.nRedone, now.nRoundoffRepairs, now.mass, now.energy, balance[0],
          balance[1], now.nLowered, 0 - now.out.back().mass,
          0 - now.out.back().energy, now.redshiftedEnergy})
    {
        *table_ << '\t' << value;
    }
    *table_ << endl;
    recordPatches(now);
    noteChoking(now);

    const scalar span = time_.endTime().value() - startTime_;
    const scalar progress = span > 0 ? (time_.value() - startTime_) / span : 1;
    if (std::floor(100 * progress + 1e-6) > loggedProgress_ || time_.writeTime()
        || clock_.elapsedTime() > loggedAt_ + 10)
    {
        loggedProgress_ = std::floor(100 * progress + 1e-6);
        loggedAt_ = clock_.elapsedTime();
        log(now, progress, balance);
        requireWritten(*table_);
        requireWritten(*patchTable_);
    }
}

void rhdMonitor::log(const rhdStatus& now, scalar progress,
                     const std::array<scalar, 2>& balance) const
{
    const int digits = Info().precision(6);
    Info << "Time = " << time_.value() << nl << "    step " << whole(now.nSteps)
         << ", " << whole(loggedProgress_) << "% done";
    if (progress > 1e-9)
    {
        Info << ", "
             << whole(std::ceil(max(loggedAt_ * (1 / progress - 1), 0.0)))
             << " s left";
    }
    Info << ", Courant number " << now.courant << nl << "    min rho "
         << now.minRho << ", min p " << now.minP << ", max Lorentz factor "
         << now.maxLorentzFactor << nl << "    limited cells "
         << whole(now.nLimited) << "; so far: first-order cells "
         << whole(now.nFirstOrder) << ", redone steps " << whole(now.nRedone)
         << ", round-off repairs " << whole(now.nRoundoffRepairs);
    if (now.nTracerFirstOrder > 0)
    {
        Info << ", first-order tracer cells " << whole(now.nTracerFirstOrder);
    }
    if (now.nTracerStrays > 0)
    {
        Info << ", tracers rounded past their bounds "
             << whole(now.nTracerStrays);
    }
    if (now.nRefusals > 0)
    {
        Info << ", fluxes shared between levels " << whole(now.nRefusals);
    }
    if (now.nLowered > 0)
    {
        Info << nl << "    cells at a lower order, at fronts or walls "
             << whole(now.nLowered);
    }
    if (now.nStiff > 0)
    {
        Info << nl << "    cells cooled implicitly, at first order "
             << whole(now.nStiff);
    }
    if (now.nFlattened > 0)
    {
        Info << nl
             << "    cells flattened where gas enters through zeroGradient "
             << whole(now.nFlattened);
    }
    Info << nl << "    balance of mass " << balance[0] << ", of energy "
         << balance[1] << endl;
    Info().precision(digits);
}

void rhdMonitor::finish(const rhdStatus& now) const
{
    const int digits = Info().precision(6);
    Info << nl << "Solved " << whole(now.nCellSteps) << " cell-steps in "
         << cpu_.elapsedCpuTime() << " CPU s, after " << setUpSeconds_
         << " CPU s of set-up" << endl;
    Info().precision(digits);
}

} // namespace Foam
