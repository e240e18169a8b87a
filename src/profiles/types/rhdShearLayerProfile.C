// SPDX-License-Identifier: GPL-3.0-or-later
// The start of a Kelvin-Helmholtz instability: a slab of one gas in another.
//
//     type       shearLayer;
//     inner      { rho 0.01; U (-0.5 0 0); p 1; }
//     outer      { rho 1; U (0.5 0 0); p 1; }
//     point      (0 0 0);        // on the slab's middle plane
//     normal     (0 1 0);
//     halfWidth  0.5;
//     thickness  0.01;
//     amplitude  0.05;           // a velocity
//     waveVector (6.283185307179586 0 0);
//     spread     0.1;
//
// With y along the normal and d = |y| - halfWidth, the outer state's share of
// rho, U, p and the tracers is (1 + tanh(d/thickness))/2. The velocity along
// the normal gains sign(y) amplitude sin(k.(x - point)) exp(-(d/spread)^2).

#include "profiles/rhdProfile.H"

#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{

using namespace rhdInput;

class rhdShearLayerProfile : public rhdProfile
{
public:
    TypeName("shearLayer");

    rhdShearLayerProfile(const dictionary& dict, const rhdGas& gas,
                         const wordList& tracers)
        : inner_(readState(checked(dict, {"type", "inner", "outer", "point",
                                          "normal", "halfWidth", "thickness",
                                          "amplitude", "waveVector", "spread"}),
                           "inner", gas, tracers)),
          outer_(readState(dict, "outer", gas, tracers)),
          origin_(readVector(dict, "point")),
          normal_(readDirection(dict, "normal")),
          waveVector_(readVector(dict, "waveVector")),
          halfWidth_(readPositive(dict, "halfWidth")),
          thickness_(readPositive(dict, "thickness")),
          amplitude_(readNumber(dict, "amplitude")),
          spread_(readPositive(dict, "spread"))
    {
        for (const vector& U : {inner_.flow.U, outer_.flow.U})
        {
            const vector kick = amplitude_ * normal_;
            checkSpeed(dict, "amplitude", max(mag(U + kick), mag(U - kick)),
                       gas);
        }
    }

    rhdPrimitive state(const point& x, scalar) const override
    {
        const scalar y = (x - origin_) & normal_;
        const scalar kick = sign(y) * amplitude_
                            * sin(waveVector_ & (x - origin_))
                            * exp(-sqr((mag(y) - halfWidth_) / spread_));

        const scalar share = outerShare(x);
        const rhdPrimitive& a = inner_.flow;
        const rhdPrimitive& b = outer_.flow;
        return {blend(a.rho, b.rho, share),
                blend(a.U, b.U, share) + kick * normal_,
                blend(a.p, b.p, share)};
    }

    scalar tracer(const word& name, const point& x, scalar) const override
    {
        return blend(inner_.tracers[name], outer_.tracers[name], outerShare(x));
    }

    bool steady() const override { return true; }

    // The middle plane is a kink. The others let a coarse cell resolve a thin
    // layer.
    List<rhdFront> fronts(scalar) const override
    {
        List<rhdFront> all{rhdFront::plane(origin_, normal_)};
        for (const scalar side : {-1, 1})
        {
            for (const scalar depth : {-9, -4, -2, -1, 0, 1, 2, 4, 9})
            {
                const scalar y = side * (halfWidth_ + depth * thickness_);
                all.append(rhdFront::plane(origin_ + y * normal_, normal_));
            }
        }
        return all;
    }

private:
    template<class Type>
    static Type blend(const Type& a, const Type& b, const scalar share)
    {
        return (1 - share) * a + share * b;
    }

    scalar outerShare(const point& x) const
    {
        const scalar y = (x - origin_) & normal_;
        return (1 + tanh((mag(y) - halfWidth_) / thickness_)) / 2;
    }

    TracedState inner_;
    TracedState outer_;
    point origin_;
    vector normal_;
    vector waveVector_;
    scalar halfWidth_;
    scalar thickness_;
    scalar amplitude_;
    scalar spread_;
};

defineTypeNameAndDebug(rhdShearLayerProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdShearLayerProfile, dictionary);

} // namespace Foam
