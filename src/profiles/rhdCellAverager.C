// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdCellAverager.H"

#include "input/rhdAttempt.H"
#include "mesh/rhdBlockRule.H"

namespace Foam
{

namespace
{

// A cut cell has many samples, whose rounding errors would swamp the pressure
// of a cold gas
using Sum = long double;

// In 3D, one point takes a piece this small more accurately than the cut does
constexpr label halvingsOfSpeck = 9;

bool identical(const rhdPrimitive& a, const rhdPrimitive& b)
{
    return a.rho == b.rho && a.p == b.p && a.U.x() == b.U.x()
           && a.U.y() == b.U.y() && a.U.z() == b.U.z();
}

} // namespace

rhdCellAverager::rhdCellAverager(const rhdGeometry& geometry,
                                 const rhdProfile& profile, const rhdGas& gas,
                                 wordList tracers, const scalar time)
    : geometry_(geometry), profile_(profile), gas_(gas),
      tracers_(std::move(tracers)), time_(time),
      degree_(11 - 2 * geometry.nDim()), cutter_(geometry, profile.fronts(time))
{
    result_.tracerDensities.setSize(tracers_.size());
}

const rhdCellAverage& rhdCellAverager::average(const label celli)
{
    // Once for the cell, which spares a formula doing so at each point
    const rhdInput::withoutTraps held;
    geometry_.shape(celli, shape_);
    chooseSamples();
    for (rhdVolumePoint& q : samples_)
    {
        q.x = geometry_.lift(q.x);
    }
    sumSamples();
    averageTracers();
    return result_;
}

scalar rhdCellAverager::measure()
{
    geometry_.volumeRule(shape_, 0, 1, samples_);
    scalar sum = 0;
    for (const rhdVolumePoint& q : samples_)
    {
        sum += q.weight;
    }
    return sum;
}

bool rhdCellAverager::uniformAround(const point& x) const
{
    const point lifted = geometry_.lift(x);
    return profile_.uniformAround(lifted, time_)
           && !turns(profile_.state(lifted, time_));
}

bool rhdCellAverager::turns(const rhdPrimitive& state) const
{
    return geometry_.polar() && magSqr(geometry_.project(state.U)) > 0;
}

void rhdCellAverager::chooseSamples()
{
    // Pieces in 3D are small, and others may have a weight that curves
    const bool centreServes =
        geometry_.weightDegree() <= 1 || geometry_.nDim() == 3;

    samples_.clear();
    const auto& pieces = cutter_.cut(shape_);
    for (const rhdCellCutter::Simplex& piece : pieces)
    {
        const point x = cutter_.centre(piece);
        if ((centreServes && uniformAround(x))
            || (geometry_.nDim() == 3 && piece.halvings >= halvingsOfSpeck))
        {
            samples_.push_back({x, piece.size * geometry_.weight(x)});
        }
        else
        {
            // The many small pieces along a curved front need few points
            const label fineness = piece.halvings / geometry_.nDim();
            const bool rough = geometry_.nDim() == 3 && cutter_.curved();
            cutter_.appendRule(
                piece, rough ? 2 : max(degree_ - 2 * fineness, 2), samples_);
        }
    }
    if (pieces.empty())
    {
        const point x = shape_.middle();
        if (uniformAround(x))
        {
            samples_.push_back({x, 1});
        }
        else if (rhdBlockRule(shape_, degree_, samples_))
        {
            for (rhdVolumePoint& q : samples_)
            {
                q.weight *= geometry_.weight(q.x);
            }
        }
        else
        {
            geometry_.volumeRule(shape_, degree_, 1, samples_);
        }
    }
}

void rhdCellAverager::sumSamples()
{
    const rhdPrimitive first = profile_.state(samples_[0].x, time_);
    bool uniform = !turns(first);
    Sum total = 0;
    std::array<Sum, 5> sums{};
    masses_.clear();
    for (const rhdVolumePoint& q : samples_)
    {
        const rhdPrimitive s = profile_.state(q.x, time_);
        const rhdConserved U =
            s.rho == 0 ? rhdConserved{0, Zero, 0} : gas_.conserved(s);
        const vector m = geometry_.toCarried(geometry_.toSolver(U.m),
                                             geometry_.project(q.x));
        const std::array<scalar, 5> parts{U.D, m.x(), m.y(), m.z(), U.E};
        for (size_t i = 0; i < parts.size(); ++i)
        {
            sums[i] += Sum(q.weight) * parts[i];
        }
        total += q.weight;
        masses_.push_back(q.weight * U.D);
        uniform = uniform && identical(s, first);
    }

    if (uniform && first.rho != 0)
    {
        result_.conserved = gas_.conserved(first);
        result_.primitive = first;
        return;
    }

    const auto mean = [&](const size_t i) { return scalar(sums[i] / total); };
    const vector m =
        geometry_.fromCarried({mean(1), mean(2), mean(3)}, shape_.middle());
    result_.conserved = {mean(0), geometry_.toMesh(m), mean(4)};
    if (gas_.admissible(result_.conserved))
    {
        result_.primitive = gas_.primitive(result_.conserved);
        return;
    }

    // Vacuum, or gas too cold for E to hold its pressure
    result_.primitive = profile_.state(geometry_.lift(shape_.middle()), time_);
}

void rhdCellAverager::averageTracers()
{
    forAll(tracers_, k)
    {
        // Summed as the mass is, so that a uniform tracer stays exact
        Sum mass = 0;
        Sum marked = 0;
        for (size_t i = 0; i < samples_.size(); ++i)
        {
            mass += masses_[i];
            marked += Sum(masses_[i])
                      * profile_.tracer(tracers_[k], samples_[i].x, time_);
        }
        if (!std::isfinite(marked) && std::isfinite(mass))
        {
            FatalErrorInFunction << "The profile gives tracer " << tracers_[k]
                                 << " no finite value near " << samples_[0].x
                                 << '.' << exit(FatalError);
        }
        result_.tracerDensities[k] =
            mass > 0 ? result_.conserved.D * scalar(marked / mass) : 0;
    }
}

} // namespace Foam
