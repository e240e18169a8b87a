// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdStartRefinement.H"
#include "input/rhdAttempt.H"
#include "profiles/rhdCellAverager.H"
#include "refinement/rhdMarks.H"

#include "Time.H"
#include "vector2D.H"

namespace Foam
{
namespace
{

//- The relative range of rho and p at a cell's samples. It shows a spot that is
//  too small to move the average.
scalar rangeWithin(const rhdProfile& profile, const rhdCellAverager& averager,
                   const wordList& names, scalar time)
{
    const rhdInput::withoutTraps held;
    vector2D low(VGREAT, VGREAT), high(0, 0);
    for (const rhdVolumePoint& q : averager.samples())
    {
        const rhdPrimitive state = profile.state(q.x, time);
        const vector2D values(names.found("rho") ? state.rho : 1,
                              names.found("p") ? state.p : 1);
        low = min(low, values);
        high = max(high, values);
    }
    return cmptMin(low) > 0 ? cmptMax(cmptDivide(high, low)) - 1 : 0;
}

//- Set the fields, and find each cell's jump. Nothing, if a cell has no
//  physical state: the caller will name it.
std::optional<scalarField> survey(const rhdRefinement& refinement,
                                  const rhdProfile& profile, rhdFields& fields,
                                  const rhdGeometry& geometry)
{
    const scalar time = fields.mesh().time().value();
    const wordList& names = refinement.rules().fields;
    rhdCellAverager averager(geometry, profile, fields.gas(),
                             rhdProperties::New(fields.mesh()).tracers(), time);
    scalarField within(fields.mesh().nCells());
    bool physical = true;
    forAll(within, celli)
    {
        const rhdCellAverage& cell = averager.average(celli);
        physical = fields.gas().admissible(cell.conserved);
        if (!physical)
        {
            break;
        }
        within[celli] = rangeWithin(profile, averager, names, time);
        fields.set(celli, cell.conserved);
        forAll(cell.tracerDensities, k)
        {
            fields.setTracerDensity(k, celli, cell.tracerDensities[k]);
        }
    }
    if (!returnReduce(physical, andOp<bool>()))
    {
        return std::nullopt;
    }
    const rhdCoupledFaces coupled(geometry, globalIndex(within.size()), 1);
    return scalarField(max(within, rhdJumps(fields, geometry, coupled, names)));
}

} // namespace

void rhdRefineToProfile(rhdRefinement& refinement, const rhdProfile& profile,
                        rhdFields& fields)
{
    const fvMesh& mesh = fields.mesh();
    refinement.rebalance();

    // One more for the margins of the finest cells, and one to merge the rest
    for (int round = 0; round < refinement.rules().maxLevel + 2; ++round)
    {
        const rhdGeometry geometry(mesh, rhdProperties::New(mesh));
        const auto jumps = survey(refinement, profile, fields, geometry);
        if (!jumps)
        {
            return;
        }
        const rhdAdaptation planned =
            refinement.plan(geometry, {*jumps, scalarField(jumps->size(), 0)});
        if (!planned.changed())
        {
            break;
        }
        refinement.changeMesh(planned.origins());
    }
    Info << "Cells by level: " << refinement.census().c_str() << endl;
}

} // namespace Foam
