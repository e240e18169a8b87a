// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From the states at the points inside cells to the cells' mean sources.

#include "kernels/reconstruction/ReconstructionSweep.H"
#include "kernels/sources/Gravity.H"
#include "kernels/sources/Source.H"

#include <memory>
#include <optional>

namespace rhd
{

//- A pack's mean gravity. It is kept apart, for cells that fall to first order.
struct MeanGravity
{
    Pack rates[maxVariables];
    MetricSlopes<Pack> slopes;
};

//- A pack's mean cooling. It is kept apart, for cells in which it is stiff.
struct MeanCooling
{
    Pack rates[maxVariables];

    //- The fastest relative change that it makes, per unit of time
    Pack stiffness;
};

//- A term, and gas for which it has no finite value
struct SourceFault
{
    std::size_t term;
    std::string explanation;
    double x[3];
};

struct SourceSweep
{
    Records records;
    const EquationOfState* eos = nullptr;
    const CellPack* cells = nullptr;

    //- The case's own terms, and that of its symmetry
    std::vector<std::shared_ptr<Source>> terms;
    std::unique_ptr<Source> symmetry;

    //- By pack: the mean rates of change of a state's maxVariables, and then of
    //  its tracers, from all but gravity and cooling
    Pack* rates = nullptr;

    //- By pack, or null
    MeanGravity* gravity = nullptr;
    MeanCooling* cooling = nullptr;

    //- Of the sweeps so far: the totals of `rates`, and with gravity that of E
    //  times the lapse
    long double mass = 0, energy = 0, redshiftedEnergy = 0;

    //- The first that has been met. Its rate was taken as 0.
    std::optional<SourceFault> fault;

    Pack* ratesOf(int pack) const
    {
        return rates + std::size_t(maxVariables + records.nTracers) * pack;
    }

    //- Whether anything but the coordinates acts on the gas
    bool forces() const { return gravity || !terms.empty(); }

    //- The sum of the terms' losses
    double loss(const GasSample& gas) const;

    //- Keep the fault of a term, if it is the first
    void report(std::size_t term, const GasSample& gas);
};

//- For the packs [first, last), which `from` has just reconstructed. Hold
//  floating-point traps back if there are `terms`.
void sweepSources(SourceSweep& sweep, const ReconstructionBuffers& from,
                  double t, int first, int last);

} // namespace rhd
