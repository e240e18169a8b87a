// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The sources' part in a stage, once its length is known. Most are explicit
// rates. Cooling that is stiff, and gravity in a cell that has failed, are held
// back, and act on the new average instead.

#include "kernels/sources/SourceSweep.H"

namespace rhd
{

class SourceStep
{
public:
    //- What the stage has done to a pack. An update of the pack replaces it.
    struct Record
    {
        //- The rate at which gravity and cooling add energy, times the measure
        Pack power;

        //- The share of heat stages that the sources ask for in this step
        Pack coldness;

        //- 1 where cooling is implicit
        Pack stiff;

        //- What that did to the state, unless the stage has a `reuse`
        Pack cooled[maxVariables];
    };

    //- `records` has one for each pack; it is null unless the sweep `forces`
    SourceStep(SourceSweep& sweep, Record* records)
        : sweep_(&sweep), records_(records)
    {
    }

    //- The stage's times: the whole step and its own Euler step, with c = 1,
    //  and the case's time at its end
    double dt = 0, step = 0, endTime = 0;

    //- Stage::reuse, and the last stage's Euler step. That share of its
    //  implicit cooling is undone and done again, since it may be more than is
    //  left.
    double reuse = 0, lastStep = 0;

    //- Find a pack's explicit rates, laid out as SourceSweep::rates. `failed`
    //  are its cells at first order.
    const Pack* begin(int pack, const Mask& failed);

    //- After the first stage, from the pack's states before and after it: find
    //  where this step needs heat stages
    void weighHeat(const double* start, const Pack* next);

    //- Of the pack that has begun: where heat stages are wanted, and where not
    Pack coldness() const { return record_ ? record_->coldness : 0.0; }
    Mask stiff() const { return record_ ? record_->stiff > 0.0 : Mask(false); }

    //- Let what was held back act on the pack's new states. One that it cannot
    //  act on is left inadmissible.
    void complete(double* states);

    bool holdsBack() const { return any(kicked_ || stiff()); }

private:
    SourceSweep* sweep_;
    Record* records_;

    int pack_ = 0;
    Record* record_ = nullptr;
    Mask kicked_{false};
    std::vector<Pack> rates_, tracers_;

    void addExplicit(const Pack* rates, const Mask& heldBack);
    void cool(int lane, double* U);
};

//- The inverse of the time in which sources alone would drive gas across a cell
//  of the packs [0, nPacks)
double forcedRate(const SourceSweep& sweep, const double* states, int nPacks,
                  double lengthScale);

//- How fast one term alone would use up the mass or the heat of a cell, as a
//  share per unit of time
double drainOf(const SourceSweep& sweep, const Source& term,
               const double* states, int slot, double t);

} // namespace rhd
