// SPDX-License-Identifier: GPL-3.0-or-later

#include "boundary/rhdBoundary.H"
#include "kernels/exact/ExactFlux.H"

namespace Foam
{
namespace
{

//- Whether a state is another but for the rounding of a recovery. Where nothing
//  holds a free value, that rounding would add up from step to step.
bool sameToRounding(const double* state, const double* other, int nVariables)
{
    constexpr double tolerance = 256 * rhd::ulp;
    bool same = true;
    for (int v = 0; v < nVariables; ++v)
    {
        const double unit = other[v == rhd::iD ? rhd::iD : rhd::iE];
        same = same && mag(state[v] - other[v]) <= tolerance * unit;
    }
    return same;
}

} // namespace

rhdBoundary::rhdBoundary(rhdPatchConditions& conditions,
                         const std::vector<rhdBoundaryFace>& faces,
                         const rhdFields& fields, const rhdUnits& units,
                         const rhd::Records& records)
    : conditions_(conditions), faces_(faces), mesh_(fields.mesh()),
      gas_(fields.gas()), units_(units), records_(records),
      tracerNames_(rhdProperties::New(mesh_).tracers())
{
    size_t n = 0;
    for (const rhdBoundaryFace& face : faces)
    {
        const rhdPatchConditions::patch& patch = conditions[face.patch];
        if (!patch.reflects
            && !(patch.rho.holds(true) && patch.U.holds(true)
                 && patch.p.holds(true)))
        {
            freeFaces_[face.cellSlot].push_back(firstPoint_.size());
        }
        firstPoint_.push_back(n);
        n += face.points.size();
    }
    prescribed_.resize(n);
    tracers_.resize(n * records.nTracers);
}

// A value for the whole face is that of its middle, as a cell's is
point rhdBoundary::placeOfVelocity(const rhdBoundaryFace& face, size_t q) const
{
    return units_.frame().project(
        conditions_[face.patch].U.profile
            ? face.points[q].x
            : 0.5 * (face.points.front().x + face.points.back().x));
}

bool rhdBoundary::convert(const rhdBoundaryFace& face, size_t q,
                          const rhdPrimitive& state, double* record)
{
    std::string fault = gas_.fault(state);
    if (fault.empty()
        && !units_.toRecord(gas_.conserved(state), record,
                            placeOfVelocity(face, q)))
    {
        fault = "U has turned into an empty direction that this run does not "
                "carry. Restart from the last time written.";
    }
    if (!fault.empty())
    {
        report(face, fault);
    }
    return fault.empty();
}

//- Keep the first fault. Its first word is the name of the field.
void rhdBoundary::report(const rhdBoundaryFace& face, const std::string& fault)
{
    if (fault_.empty())
    {
        const fvPatch& patch = mesh_.boundary()[face.patch];
        OStringStream text;
        text << "In " << mesh_.time().timeName(mesh_.time().startTime().value())
             << '/' << fault.substr(0, fault.find(' ')).c_str() << ", patch "
             << patch.name() << ", face " << face.faceInPatch << " at "
             << patch.Cf()[face.faceInPatch] << ", time " << time_ << ": "
             << fault.c_str();
        fault_ = text.str();
    }
}

void rhdBoundary::checkNozzle(const rhdBoundaryFace& face, size_t q,
                              const prescription& p)
{
    const vector& n = face.points[q].n;
    if (!rhd::entersSupersonically(gas_.eos(), p.state, {n.x(), n.y(), n.z()}))
    {
        OStringStream text;
        text << "U is " << p.given.U << ", which does not enter faster than "
             << "sound (" << gas_.soundSpeed(p.given.rho, p.given.p)
             << "), as a nozzle's must. Raise U, lower p, or take the patch "
             << "out of 'nozzles' in constant/rhdProperties.";
        report(face, text.str());
    }
}

void rhdBoundary::prescribe(size_t b, size_t q,
                            std::vector<rhd::Range>& tracerBounds)
{
    const rhdBoundaryFace& face = faces_[b];
    const rhdPatchConditions::patch& patch = conditions_[face.patch];
    const point& x = face.points[q].x;
    const size_t at = firstPoint_[b] + q;

    const auto value = [&](const auto& c, auto rhdPrimitive::*member, auto free)
    {
        return c.profile       ? c.profile->state(x, time_).*member
               : c.holds(true) ? (*c.values)[face.faceInPatch]
                               : free;
    };

    // Free values get stand-ins that cannot be at fault
    prescription& p = prescribed_[at];
    const scalar cSqr = sqr(gas_.c());
    p.given.U = value(patch.U, &rhdPrimitive::U, vector::zero);
    p.given.p = value(patch.p, &rhdPrimitive::p, cSqr);
    p.given.rho = value(
        patch.rho, &rhdPrimitive::rho,
        std::isfinite(p.given.p) && p.given.p > 0 ? p.given.p / cSqr : 1.0);
    if (!patch.p.holds(true))
    {
        p.given.p = p.given.rho * cSqr;
    }
    p.whole =
        convert(face, q, p.given, p.state.data()) && patch.prescribesAll();
    if (p.whole && patch.nozzle)
    {
        checkNozzle(face, q, p);
    }

    for (int k = 0; k < records_.nTracers; ++k)
    {
        const auto& c = patch.tracers[k];
        if (!c.holds(true))
        {
            continue;
        }
        const scalar s = c.profile
                             ? c.profile->tracer(tracerNames_[k], x, time_)
                             : (*c.values)[face.faceInPatch];
        if (!std::isfinite(s))
        {
            fault_ = "Tracer " + tracerNames_[k] + " is not finite on patch "
                     + mesh_.boundary()[face.patch].name()
                     + ". Give it a finite value.";
            continue;
        }
        tracers_[at * records_.nTracers + k] = s;
        tracerBounds[k] = {min(tracerBounds[k].low, s),
                           max(tracerBounds[k].high, s)};
    }
}

void rhdBoundary::update(scalar t, bool trial,
                         std::vector<rhd::Range>& tracerBounds)
{
    time_ = t;
    const std::string failure = conditions_.tryToEvaluate(t, trial);
    fault_ = fault_.empty() ? failure : fault_;
    for (size_t b = 0; b < faces_.size(); ++b)
    {
        const rhdPatchConditions::patch& patch = conditions_[faces_[b].patch];
        const bool stale = !patch.reflects && (patch.unsteady || !started_);
        for (size_t q = 0; stale && q < faces_[b].points.size(); ++q)
        {
            prescribe(b, q, tracerBounds);
        }
    }
    started_ = true;
}

void rhdBoundary::reflect(double* state, const vector& n) const
{
    const scalar outward = units_.momentum(state) & n;
    for (int d = 0; d < records_.nDim; ++d)
    {
        state[rhd::iM + d] -= 2 * outward * n[d];
    }
}

//- From the inner side's correction of the flux to the outer side's: its mirror
//  image, or else the same flux, which that side counts the other way
void rhdBoundary::turnCorrection(double* C, bool mirrored,
                                 const vector& n) const
{
    if (mirrored)
    {
        reflect(C, n);
    }
    else
    {
        std::transform(C, C + records_.iShock(), C, std::negate<>());
    }
}

void rhdBoundary::outerState(size_t b, size_t q, const double* inner,
                             const double* deeper, double* outer)
{
    const rhdBoundaryFace& face = faces_[b];
    const rhdPatchConditions::patch& patch = conditions_[face.patch];
    const vector& n = face.points[q].n;
    const int nVariables = records_.nVariables();
    const scalar outward = units_.momentum(inner) & n;
    std::copy_n(inner, records_.pointStride(), outer);
    if (records_.faceMeans)
    {
        turnCorrection(outer + records_.iCorrection(), patch.reflects, n);
    }
    if (patch.reflects)
    {
        reflect(outer, n);
        return;
    }

    const size_t at = firstPoint_[b] + q;
    const prescription& p = prescribed_[at];
    const bool inflow = outward < 0;
    for (int k = 0; k < records_.nTracers; ++k)
    {
        outer[nVariables + k] = patch.tracers[k].holds(true)
                                    ? tracers_[at * records_.nTracers + k]
                                    : deeper[nVariables + k];
    }
    const bool rho = patch.rho.holds(inflow);
    const bool U = patch.U.holds(inflow);
    const bool pressure = patch.p.holds(inflow);
    if (p.whole || !(rho || U || pressure) || !fault_.empty())
    {
        std::copy_n(p.whole ? p.state.data() : deeper, nVariables, outer);
        return;
    }

    const rhdPrimitive free =
        gas_.primitive(units_.fromRecord(deeper, placeOfVelocity(face, q)));
    const rhdPrimitive state{rho ? p.given.rho : free.rho,
                             U ? p.given.U : free.U,
                             pressure ? p.given.p : free.p};
    if (!convert(face, q, state, outer)
        || sameToRounding(outer, deeper, nVariables))
    {
        std::copy_n(deeper, nVariables, outer);
    }
}

void rhdBoundary::flattenFreeInflow(rhd::ReconstructionSweep& sweep, int first,
                                    int last) const
{
    // The inflow's Mach number at which the cell is flat
    constexpr scalar flatMach = 0.2;

    // A cell that varies this much holds a front, which flattening would smear
    constexpr scalar frontVariation = 0.03;

    using rhd::lanes;
    const size_t stride = records_.pointStride();
    for (auto cell = freeFaces_.lower_bound(first * lanes);
         cell != freeFaces_.end() && cell->first < last * lanes; ++cell)
    {
        const label slot = cell->first;
        const double* mean =
            sweep.buffers.states + records_.stateStride() * slot;
        const vector m = units_.momentum(mean);
        scalar inward = 0;
        for (const size_t b : cell->second)
        {
            // In polar parts, the normal turns along a face
            const auto& at = faces_[b].points;
            const vector n = records_.polar ? 0.5 * (at.front().n + at.back().n)
                                            : at.front().n;
            inward = max(inward, -(m & n));
        }
        if (inward == 0)
        {
            continue;
        }
        rhd::Thermo<double> t{};
        t.D = mean[rhd::iD];
        t.E = mean[rhd::iE];
        t.mSqr = magSqr(m);
        sweep.settings.eos->recover(&t, 1);
        const scalar mach = inward * t.invW / std::sqrt(t.csSqr);

        const rhd::CellPack& pack = sweep.buffers.cells[slot / lanes];
        double* point =
            sweep.buffers.points + pack.firstPoint + stride * (slot % lanes);
        scalar variation = 0;
        for (int q = 0; q < pack.nFacePoints; ++q)
        {
            const double* U = point + stride * lanes * q;
            variation =
                max(variation, max(mag(U[rhd::iD] / t.D - 1),
                                   mag(units_.momentum(U) - m) * t.invW));
        }
        const scalar theta =
            max(1 - mach / flatMach, min(sqr(variation / frontVariation), 1.0));
        for (int q = 0; q < pack.nFacePoints; ++q, point += stride * lanes)
        {
            for (int v = 0; v < records_.iShock(); ++v)
            {
                const double flat = records_.asPoint(mean, v);
                point[v] = flat + theta * (point[v] - flat);
                if (records_.faceMeans)
                {
                    point[records_.iCorrection() + v] *= theta * theta;
                }
            }
        }
        sweep.counts.nFlattened += theta < 0.99;
    }
}

void rhdBoundary::fill(double* points)
{
    // A free value extrapolated to the face would feed on itself in any wave
    // that enters. Taken from the far side of the cell, such a wave brings in
    // what it takes out.
    const size_t stride = records_.pointStride();
    std::vector<double> deeper(stride);
    for (size_t b = 0; b < faces_.size(); ++b)
    {
        const rhdBoundaryFace& face = faces_[b];
        std::fill(deeper.begin(), deeper.end(), 0.0);
        for (const auto& [record, weight] : face.opposite)
        {
            for (size_t v = 0; v < stride; ++v)
            {
                deeper[v] += weight * points[stride * record + v];
            }
        }
        for (size_t q = 0; q < face.points.size(); ++q)
        {
            outerState(b, q, points + stride * face.points[q].inner,
                       deeper.data(), points + stride * face.points[q].outer);
        }
    }
}

} // namespace Foam
