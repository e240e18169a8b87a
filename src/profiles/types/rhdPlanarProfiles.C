// SPDX-License-Identifier: GPL-3.0-or-later
// Exact solutions that vary along one normal only

#include "profiles/rhdProfile.H"

#include "kernels/exact/ExactRiemann.H"
#include "kernels/exact/shockJump.H"
#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{

using namespace rhdInput;

namespace
{

// Where the waves start, and the way from the case's units to c = 1 and back
class WavePlane
{
public:
    WavePlane(const dictionary& dict, const rhdGas& gas)
        : origin_(readVector(dict, "point")),
          normal_(readDirection(dict, "normal")), c_(gas.c())
    {
    }

    // The plane at the time t, if it moves at `speed` times c
    rhdFront moved(const scalar speed, const scalar t) const
    {
        return rhdFront::plane(origin_ + speed * c_ * t * normal_, normal_);
    }

    // The speed, over c, of the plane that reaches x at the time t
    scalar ray(const point& x, const scalar t) const
    {
        const scalar distance = (x - origin_) & normal_;
        return mag(distance) < c_ * t ? distance / (c_ * t) : sign(distance);
    }

    rhd::PlanarState reduce(const rhdPrimitive& s) const
    {
        return {s.rho, (s.U & normal_) / c_, mag(sliding(s)) / c_,
                s.p / sqr(c_)};
    }

    // `source` is the state that this gas had before it met a wave
    rhdPrimitive expand(const rhd::PlanarState& s,
                        const rhdPrimitive& source) const
    {
        const vector slide = sliding(source);
        const scalar scale = s.vt > 0 ? s.vt / mag(slide) : 0;
        return {s.rho, c_ * (s.vn * normal_ + scale * slide), s.p * sqr(c_)};
    }

private:
    vector sliding(const rhdPrimitive& s) const
    {
        return s.U - (s.U & normal_) * normal_;
    }

    point origin_;
    vector normal_;
    scalar c_;
};

} // namespace

// The normal points from the left state to the right one
class rhdRiemannProfile : public rhdProfile
{
public:
    TypeName("riemann");

    rhdRiemannProfile(const dictionary& dict, const rhdGas& gas,
                      const wordList& tracers)
        : plane_(checked(dict, {"type", "point", "normal", "left", "right"}),
                 gas),
          left_(readState(dict, "left", gas, tracers)),
          right_(readState(dict, "right", gas, tracers)),
          exact_(gasLaw(gas), plane_.reduce(left_.flow),
                 plane_.reduce(right_.flow))
    {
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        const scalar xi = plane_.ray(x, t);
        const rhdPrimitive& source = side(xi).flow;
        if (xi < exact_.leftWave().head || xi >= exact_.rightWave().head)
        {
            return source;
        }
        return plane_.expand(exact_.sample(xi), source);
    }

    scalar tracer(const word& name, const point& x,
                  const scalar t) const override
    {
        return side(plane_.ray(x, t)).tracers[name];
    }

    bool steady() const override { return false; }

    List<rhdFront> fronts(const scalar t) const override
    {
        const auto& l = exact_.leftWave();
        const auto& r = exact_.rightWave();
        List<rhdFront> all;
        for (const scalar speed : {l.head, l.tail, l.star.vn, r.tail, r.head})
        {
            all.append(plane_.moved(speed, max(t, scalar(0))));
        }
        return all;
    }

    bool uniformAround(const point& x, const scalar t) const override
    {
        const scalar xi = plane_.ray(x, t);
        const auto& l = exact_.leftWave();
        const auto& r = exact_.rightWave();
        return xi < l.head || xi > r.head
               || (xi > l.tail && xi < r.tail && !exact_.hasVacuum());
    }

private:
    const TracedState& side(const scalar xi) const
    {
        return exact_.isLeftGas(xi) ? left_ : right_;
    }

    WavePlane plane_;
    TracedState left_;
    TracedState right_;
    rhd::ExactRiemann exact_;
};

// A shock that moves along the normal into the upstream state
class rhdMovingShockProfile : public rhdProfile
{
public:
    TypeName("movingShock");

    rhdMovingShockProfile(const dictionary& dict, const rhdGas& gas,
                          const wordList& tracers)
        : plane_(
            checked(dict, {"type", "point", "normal", "speed", "upstream"}),
            gas),
          speed_(readNumber(dict, "speed") / gas.c()),
          upstream_(readState(dict, "upstream", gas, tracers)),
          downstream_(upstream_.flow)
    {
        checkSpeed(dict, "speed", mag(speed_) * gas.c(), gas);

        const rhd::GasLaw law = gasLaw(gas);
        const rhd::PlanarState ahead = plane_.reduce(upstream_.flow);
        if (const auto behind = rhd::stateBehindShock(law, ahead, speed_))
        {
            downstream_ = plane_.expand(*behind, upstream_.flow);
            return;
        }
        FatalIOErrorInFunction(dict)
            << "No shock has speed " << speed_ * gas.c()
            << ": sound moves along the normal into the upstream gas at "
            << rhd::slowestShockSpeed(law, ahead) * gas.c() << '.' << nl
            << "Give a larger speed, and let the normal point to the upstream"
            << " side." << exit(FatalIOError);
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        return plane_.moved(speed_, t).distance(x) < 0 ? downstream_
                                                       : upstream_.flow;
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return upstream_.tracers[name];
    }

    bool steady() const override { return speed_ == 0; }

    List<rhdFront> fronts(const scalar t) const override
    {
        return {plane_.moved(speed_, t)};
    }

    bool uniformAround(const point&, scalar) const override { return true; }

private:
    WavePlane plane_;
    scalar speed_;
    TracedState upstream_;
    rhdPrimitive downstream_;
};

defineTypeNameAndDebug(rhdRiemannProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdRiemannProfile, dictionary);

defineTypeNameAndDebug(rhdMovingShockProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdMovingShockProfile, dictionary);

} // namespace Foam
