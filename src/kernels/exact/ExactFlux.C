// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/exact/ExactFlux.H"
#include "kernels/exact/WaveCurve.H"

#include <algorithm>
#include <optional>

namespace rhd
{
namespace
{

using Wave = WaveCurve::Wave;

//- Waves that change ln p by less are taken as sound. The error is of second
//  order in the jump, so the scheme's order is safe.
constexpr double loudestSound = 1e-3;

//- A fall of ln p, below that of both sides, that counts as vacuum
constexpr double vacuumDrop = 100;

Thermo<double> recovered(const EquationOfState& eos, const FullState& U)
{
    Thermo<double> t{};
    t.set<3>(U.data());
    eos.recover(&t, 1);
    return t;
}

FullState fluxOf(const FullState& U, double p, double vn, const Normal& n)
{
    FullState F{vn * U[iD], vn * (U[iE] + p)};
    for (int d = 0; d < 3; ++d)
    {
        F[iM + d] = vn * U[iM + d] + p * n[d];
    }
    return F;
}

//- The root of an increasing function between two points at which it has the
//  values f, by the Illinois method
template<class Function>
double rootBetween(const Function& function, std::array<double, 2> x,
                   std::array<double, 2> f)
{
    constexpr double tolerance = 1e-11;
    constexpr int maxIterations = 100;
    double root = HUGE_VAL;
    int lastMoved = -1;
    for (int i = 0; i < maxIterations && f[1] > f[0]; ++i)
    {
        const double before = root;
        root = x[0] + (x[1] - x[0]) * (f[0] / (f[0] - f[1]));
        if (std::abs(root - before) < tolerance)
        {
            break;
        }
        const double value = function(root);
        const int moved = value > 0;
        x[moved] = root;
        f[moved] = value;
        f[1 - moved] /= moved == lastMoved ? 2 : 1;
        lastMoved = moved;
    }
    return root == HUGE_VAL ? x[0] : root;
}

//- The root of an increasing function near a guess, unless it is below `least`
template<class Function>
std::optional<double> rootNear(const Function& function, double guess,
                               double least)
{
    constexpr double firstStride = 0.25;
    constexpr double longestStride = 8;
    const double start = function(guess);
    const int ahead = start < 0;
    std::array<double, 2> x{guess, guess};
    std::array<double, 2> f{start, start};
    for (double stride = firstStride; int(f[ahead] < 0) == ahead;
         stride = std::min(2 * stride, longestStride))
    {
        if (x[ahead] < least)
        {
            return std::nullopt;
        }
        x[1 - ahead] = x[ahead];
        f[1 - ahead] = f[ahead];
        x[ahead] += ahead ? stride : -stride;
        f[ahead] = function(x[ahead]);
    }
    return rootBetween(function, x, f);
}

//- One side of the problem. Its rapidities count away from the other side.
class Side
{
    const EquationOfState& eos_;
    const FullState& U_;
    const Normal& n_;

    //- 1 if the side lies along n, else -1
    double away_;

    Thermo<double> thermo_;
    double mn_;

    //- Tangential momentum over D, which is h ut and which no wave changes
    Normal sliding_{};

    BoostedState boosted()
    {
        for (int d = 0; d < 3; ++d)
        {
            sliding_[d] = (U_[iM + d] - mn_ * n_[d]) / U_[iD];
        }

        // From the four-velocity, so that no digits go as the speed nears 1
        const double h = 1 + eos_.eta(thermo_.p / thermo_.rho());
        const double un = away_ * mn_ / (U_[iD] * h);
        const double utSqr = dot<3>(sliding_.data(), sliding_.data()) / (h * h);
        return {U_[iD] / std::sqrt(1 + utSqr + un * un),
                std::asinh(un / std::sqrt(1 + utSqr)), std::sqrt(utSqr),
                thermo_.p};
    }

    FullState flux(const BoostedState& s) const
    {
        const double h = 1 + eos_.eta(s.p / s.rho);
        const double un =
            away_ * std::sinh(s.rapidity) * std::sqrt(1 + square(s.ut));
        const double W = std::sqrt(1 + square(s.ut) + square(un));
        const double massFlux = s.rho * un;
        FullState F{massFlux, massFlux * h * W};
        for (int d = 0; d < 3; ++d)
        {
            F[iM + d] = massFlux * (h * un * n_[d] + sliding_[d]) + s.p * n_[d];
        }
        return F;
    }

public:
    const WaveCurve curve;

    Side(const EquationOfState& eos, const FullState& U, const Normal& n,
         double away)
        : eos_(eos), U_(U), n_(n), away_(away), thermo_(recovered(eos, U)),
          mn_(dot<3>(U.data() + iM, n.data())), curve(eos, boosted())
    {
    }

    double p() const { return thermo_.p; }
    double rapidity() const { return curve.ahead().rapidity; }

    FullState undisturbedFlux() const
    {
        return fluxOf(U_, p(), mn_ * thermo_.invW, n_);
    }

    //- The flux on the ray x/t = 0, which lies on this side of the contact
    FullState flux(const Wave& wave) const
    {
        if (wave.head <= 0)
        {
            return undisturbedFlux();
        }
        if (wave.tail >= 0)
        {
            return flux(wave.behind);
        }
        const double sonic = rootBetween(
            [&](double logRatio) { return curve.to(logRatio).tail; },
            {std::log(wave.behind.p / p()), 0}, {wave.tail, wave.head});
        return flux(curve.to(sonic).behind);
    }

    //- A quick proof that this gas sweeps every wave across the face: it does
    //  so to a shock that is stronger than the other side can raise
    bool overruns(const Side& other) const
    {
        // A shock that stands still takes about 0.7 of the ram pressure
        constexpr double share = 0.25;

        // Relative to the pressure, so that both waves are clearly shocks
        constexpr double margin = 1 + loudestSound;

        const double trial = p() + share * mn_ * mn_ * thermo_.invW;
        if (curve.head() >= 0 || trial < margin * std::max(p(), other.p()))
        {
            return false;
        }
        const Wave shock = curve.shockTo(trial);
        return shock.head < 0
               && shock.behind.rapidity
                          + other.curve.shockTo(trial).behind.rapidity
                      >= 0;
    }
};

//- The flux, given the two waves that meet at a contact
FullState atContact(const Side& left, Wave l, const Side& right, Wave r)
{
    // Beside a light gas, a dense one's small speed has the better digits
    const auto size = [](const Side& side, const Wave& wave)
    { return std::abs(side.rapidity()) + std::abs(wave.behind.rapidity); };
    const double contact =
        size(left, l) < size(right, r) ? -l.behind.rapidity : r.behind.rapidity;
    l.behind.rapidity = -contact;
    r.behind.rapidity = contact;
    return contact > 0 ? left.flux(l) : right.flux(r);
}

//- The same for two fans that end in vacuum
FullState atVacuum(const Side& left, const Wave& l, const Side& right,
                   const Wave& r)
{
    return l.behind.rapidity < 0   ? left.flux(l)
           : r.behind.rapidity < 0 ? right.flux(r)
                                   : FullState{};
}

} // namespace

FullState ownFlux(const EquationOfState& eos, const FullState& U,
                  const Normal& n)
{
    const Thermo<double> t = recovered(eos, U);
    return fluxOf(U, t.p, dot<3>(U.data() + iM, n.data()) * t.invW, n);
}

bool entersSupersonically(const EquationOfState& eos, const FullState& U,
                          const Normal& n)
{
    const double mn = dot<3>(U.data() + iM, n.data());
    if (mn >= 0)
    {
        return false;
    }
    const Thermo<double> t = recovered(eos, U);
    return waveSpeeds(t, mn * t.invW).fast < 0;
}

FullState exactFlux(const EquationOfState& eos, const FullState& left,
                    const FullState& right, const Normal& n)
{
    // The unknown x is ln(p at the contact/p on the left)
    const Side l(eos, left, n, -1);
    const Side r(eos, right, n, 1);
    const double xRight = std::log(r.p() / l.p());
    const double xSound =
        (r.curve.compliance() * xRight - l.rapidity() - r.rapidity())
        / (l.curve.compliance() + r.curve.compliance());
    if (std::max(std::abs(xSound), std::abs(xSound - xRight)) < loudestSound)
    {
        return atContact(l, l.curve.soundTo(xSound), r,
                         r.curve.soundTo(xSound - xRight));
    }
    if (l.overruns(r))
    {
        return l.undisturbedFlux();
    }
    if (r.overruns(l))
    {
        return r.undisturbedFlux();
    }

    const auto parting = [&](double x)
    {
        return l.curve.to(x).behind.rapidity
               + r.curve.to(x - xRight).behind.rapidity;
    };
    const double xLow = std::min(xRight, 0.0);
    const double xHigh = std::max(xRight, 0.0);
    const std::optional<double> root = rootNear(
        parting, std::clamp(xSound, xLow - 1, xHigh + 1), xLow - vacuumDrop);
    const double x = root.value_or(xLow - vacuumDrop);
    return (root ? atContact(l, l.curve.to(x), r, r.curve.to(x - xRight))
                 : atVacuum(l, l.curve.to(x), r, r.curve.to(x - xRight)));
}

} // namespace rhd
