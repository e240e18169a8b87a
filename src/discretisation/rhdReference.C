// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdReference.H"
#include "input/rhdAttempt.H"
#include "models/rhdProperties.H"
#include "profiles/rhdCellAverager.H"
#include "profiles/rhdProfileSource.H"

#include "Time.H"
#include "fvMesh.H"

namespace Foam
{

using rhd::lanes;

namespace
{

//- Gas below this Mach number is at rest
constexpr scalar restingMach = 0.1;

//- A point that is missed by more than this share lies at a jump
constexpr scalar mostMissed = 0.1;

//- The same for a cell's force, over its pressure divided by its width
constexpr scalar mostForceMissed = 3e-3;

} // namespace

rhdReference::rhdReference(const fvMesh& mesh, const rhdGeometry& geometry,
                           const rhdCoupledFaces& coupled,
                           const rhdUnits& units, const rhd::Records& records,
                           label degree)
    : geometry_(geometry), coupled_(coupled), units_(units),
      gas_(rhdProperties::New(mesh).gas()), records_(records), degree_(degree)
{
    const bool given =
        isFile(mesh.time().globalPath() / "system/setRhdFieldsDict");
    if (returnReduce(given, orOp<bool>()))
    {
        rhdInput::attempt([&] { profile_ = rhdProfileSource::fromFile(mesh); });
    }
}

rhdReference::value rhdReference::at(const point& x) const
{
    rhdPrimitive state{};
    if (rhdInput::attempt([&] { state = profile_->state(x, 0); }))
    {
        return {NAN, NAN, NAN};
    }
    const scalar p = state.p / sqr(gas_.c());
    return {state.rho, state.rho * gas_.eos().eta(p / state.rho) - p, p};
}

rhdReference::value rhdReference::of(const double* record) const
{
    std::array<double, rhd::maxVariables> U{};
    std::copy_n(record, records_.nVariables(), U.begin());
    return {U[rhd::iD], rhd::thermalMargin<3>(U.data()), 0};
}

bool rhdReference::average(const rhdCellPacks& cells, double* states)
{
    resting_.assign(cells.nSlots, false);
    const auto averageAll = [&]
    {
        rhdCellAverager averager(geometry_, *profile_, gas_, {}, 0);
        forAll(cells.slotOf, celli)
        {
            const label slot = cells.slotOf[celli];
            if (slot == rhdCellPacks::noCell)
            {
                continue;
            }
            const rhdCellAverage& cell = averager.average(celli);
            if (gas_.admissible(cell.conserved))
            {
                const auto& [rho, U, p] = cell.primitive;
                resting_[slot] = mag(U) < restingMach * gas_.soundSpeed(rho, p);
                geometry_.shape(celli, shape_);
                units_.toRecord(cell.conserved,
                                states + records_.stateStride() * slot,
                                shape_.middle());
            }
        }
    };
    const bool usable = returnReduce(bool(profile_), andOp<bool>())
                        && !rhdInput::attempt(averageAll);
    const bool any = std::count(resting_.begin(), resting_.end(), true) > 0;
    return returnReduce(usable, andOp<bool>())
           && returnReduce(any, orOp<bool>());
}

vector rhdReference::force(label degree, scalar measure) const
{
    vector push(Zero), sum(Zero);
    std::vector<rhdSurfacePoint> rule;
    for (const rhdFacet& facet : shape_.facets)
    {
        geometry_.facetRule(facet, degree, rule);
        for (size_t q = 0; !facet.onAxis && q < rule.size(); ++q)
        {
            const auto& [x, area] = rule[q];
            const vector S =
                geometry_.toCarried(facet.outward ? area : -area, x);
            push += S;
            sum -= at(geometry_.lift(x)).p * S / measure;
        }
    }
    rhdSourcePoints inside(geometry_, records_, degree);
    rhdLane unused;
    const auto& points = inside.describe(shape_, measure, push, unused);
    scalar pressure = 0;
    for (size_t q = 0; q < points.size(); ++q)
    {
        const value gas = at(geometry_.lift(points[q].x));
        sum += inside.restingForce(q, gas.p, gas.D + gas.g);
        pressure += points[q].weight * gas.p;
    }
    return sum / pressure;
}

void rhdReference::balanceForce(rhd::CellPack& cell, int lane) const
{
    const scalar measure = cell.scalars[rhd::iMeasure][lane];
    const vector missed =
        force(records_.nDim == 3 ? 7 : 9, measure) - force(degree_, measure);
    scalar width = VGREAT;
    for (const rhdFacet& facet : shape_.facets)
    {
        width = min(width, 2 * mag(facet.centre - shape_.middle()));
    }
    const rhd::PlaceLayout layout(records_);
    rhd::Pack* closure = cell.sourcePlaces + layout.iClosure;
    for (int q = 0;
         mag(missed) * width < mostForceMissed && q < cell.nSourcePoints;
         ++q, closure += layout.size())
    {
        for (int d = 0; d < records_.nDim; ++d)
        {
            closure[d][lane] += missed[d];
        }
    }
}

bool rhdReference::balanceCell(rhd::CellPack& cell, int lane,
                               const double* state, const double* points,
                               const rhd::Pack* inside,
                               rhd::DensityAndHeat* balance) const
{
    const value mean = of(state);
    std::vector<value> missed(cell.nPoints(), {0, 0, 0});
    bool smooth = true;
    const auto compare = [&](int q, const point& x, const double* record)
    {
        const value wanted = at(x), found = of(record);
        missed[q] = {(wanted.D - found.D) / mean.D,
                     (wanted.g - found.g) / mean.g, 0};
        smooth = smooth && mag(missed[q].D) < mostMissed
                 && mag(missed[q].g) < mostMissed;
    };

    int q = 0;
    rhdSide side;
    for (const rhdFacet& facet : shape_.facets)
    {
        side.set({geometry_, coupled_, degree_}, facet);
        for (const rhdSurfacePoint& at : side.rule)
        {
            compare(q, geometry_.lift(at.x),
                    points + records_.pointStride() * (lanes * q + lane));
            ++q;
        }
    }
    const rhd::PlaceLayout layout(records_);
    const rhd::Pack* place = cell.sourcePlaces;
    for (q = cell.nFacePoints; q < cell.nPoints(); ++q, place += layout.size())
    {
        std::array<double, rhd::maxVariables> U{};
        for (int v = 0; v < records_.nVariables(); ++v)
        {
            U[v] = (*inside++)[lane];
        }
        if (place[layout.iWeight][lane] != 0)
        {
            compare(q, {place[0][lane], place[1][lane], place[2][lane]},
                    U.data());
        }
    }

    missed.push_back(mean);
    for (q = 0; smooth && q <= cell.nPoints(); ++q)
    {
        balance[q].D[lane] = missed[q].D;
        balance[q].g[lane] = missed[q].g;
    }
    return smooth;
}

void rhdReference::balance(rhdCellPacks& cells,
                           const rhd::ReconstructionBuffers& found, int first,
                           int last)
{
    const rhdInput::withoutTraps held;
    const rhd::Pack* inside = found.sourceStates.data();
    for (int pack = first; pack < last; ++pack)
    {
        rhd::CellPack& cell = cells.packs[pack];
        auto* balance =
            cells.arena.take<rhd::DensityAndHeat>(cell.nPoints() + 1);
        balance[cell.nPoints()] = {1.0, 1.0};
        for (int lane = 0; lane < cell.nCells; ++lane)
        {
            const label slot = pack * lanes + lane;
            geometry_.shape(cells.cellOf[slot], shape_);
            if (resting_[slot]
                && balanceCell(cell, lane,
                               found.states + records_.stateStride() * slot,
                               found.points + cell.firstPoint, inside, balance))
            {
                balanceForce(cell, lane);
                cell.balance = balance;
                nBalanced_ += pack < cells.nOwnPacks;
            }
        }
        inside += cell.nSourcePoints * records_.nVariables();
    }
}

void rhdReference::report() const
{
    Info << "Cells well balanced about the profile of system/setRhdFieldsDict: "
         << returnReduce(nBalanced_, sumOp<label>()) << endl;
}

} // namespace Foam
