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

} // namespace

rhdMonitor::rhdMonitor(const Time& time, const rhdStatus& start, label nCells)
    : time_(time), start_(start), startTime_(time.value()),
      nCells_(returnReduce(scalar(nCells), sumOp<scalar>())),
      setUpSeconds_(time.elapsedCpuTime())
{
    if (Pstream::master())
    {
        const fileName folder =
            time.globalPath() / "postProcessing" / "rhdFoam" / time.timeName();
        mkDir(folder);
        table_.reset(new OFstream(folder / "diagnostics.dat"));
        table_->precision(15);
        *table_
            << "# Counts from firstOrderCells on, and balances, run from "
            << "time " << time.timeName() << nl
            << "# time\tdeltaT\tCourant\tminRho\tminP\tmaxLorentz\t"
            << "limitedCells\tfirstOrderCells\tredoneSteps\troundoffRepairs\t"
            << "mass\tenergy\tmassBalance\tenergyBalance" << nl;
    }
    record(start);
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
          balance[1]})
    {
        *table_ << '\t' << value;
    }
    *table_ << endl;

    const scalar span = time_.endTime().value() - startTime_;
    const scalar progress = span > 0 ? (time_.value() - startTime_) / span : 1;
    if (std::floor(100 * progress + 1e-6) > loggedProgress_ || time_.writeTime()
        || clock_.elapsedTime() > loggedAt_ + 10)
    {
        loggedProgress_ = std::floor(100 * progress + 1e-6);
        loggedAt_ = clock_.elapsedTime();
        log(now, progress, balance);

        if (!table_->stdStream().good())
        {
            FatalErrorInFunction
                << "Could not write " << table_->name() << ". The disk is full "
                << "or the folder is read-only. Make room and restart."
                << exit(FatalError);
        }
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
    Info << nl << "Solved " << whole(nCells_ * now.nSteps) << " cell-steps in "
         << cpu_.elapsedCpuTime() << " CPU s, after " << setUpSeconds_
         << " CPU s of set-up" << endl;
    Info().precision(digits);
}

} // namespace Foam
