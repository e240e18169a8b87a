// SPDX-License-Identifier: GPL-3.0-or-later
// A source of one's own: mass, momentum and energy that are added at rates
// which grow in proportion to the time.

#include "models/rhdSource.H"
#include "input/rhdInput.H"

namespace
{

class RampSource : public Foam::rhdSource
{
    //- The rates at t = 1, in the solver's units and in the order of a state
    double rates_[rhd::maxVariables];

public:
    RampSource(const Foam::dictionary& dict, const context& in)
    {
        namespace input = Foam::rhdInput;
        input::checkKeys(dict, {"type", "mass", "momentum", "energy"});
        const double c = in.gas.c();
        const Foam::vector momentum =
            in.toSolver
            & dict.getOrDefault<Foam::vector>("momentum", Foam::Zero);
        rates_[rhd::iD] = input::readNumber(dict, "mass", 0) / c;
        rates_[rhd::iE] = input::readNumber(dict, "energy", 0) / (c * c * c);
        for (Foam::direction d = 0; d < 3; ++d)
        {
            rates_[rhd::iM + d] = momentum[d] / (c * c);
        }
    }

    // A point also has its place, x(), and its state: U, and gas[q].p
    void add(double t, const rhd::SourcePoint* points,
             const rhd::Thermo<rhd::Pack>* /*gas*/, int n) const override
    {
        for (int q = 0; q < n; ++q)
        {
            for (int v = 0; v < rhd::maxVariables; ++v)
            {
                points[q].add(v, t * rates_[v]);
            }
        }
    }
};

const Foam::rhdSourceEntry<RampSource> entry("ramp");

} // namespace
