// SPDX-License-Identifier: GPL-3.0-or-later
// Sources that are typed as formulas of the place, the time and the gas:
//
//     { type formula; mass "..."; momentum ("..." 0 0); energy "..."; }
//     { type cooling; rate "1e-3*rho^2*sqrt(p/rho)"; }

#include "input/rhdFormulas.H"
#include "input/rhdInput.H"
#include "models/rhdSource.H"

namespace Foam
{
namespace
{

using rhdInput::withoutTraps;

wordList inputNames(const wordList& tracers)
{
    wordList names = rhdFormulas::placeAnd({"rho", "p", "W", "Ux", "Uy", "Uz"});
    names.append(tracers);
    return names;
}

class sourceOfFormulas : public rhdSource
{
    label nTracers_;
    tensor toMesh_;
    vector solved_;

protected:
    scalar c_;

    //- It holds the inputs and values of the last evaluation
    mutable rhdFormulas formulas_;

    //- Those that have been added
    labelList all_;

    sourceOfFormulas(const dictionary& dict, wordList keys, const context& in)
        : nTracers_(in.tracers.size()), toMesh_(in.toSolver.T()),
          solved_(in.solved), c_(in.gas.c()),
          formulas_(inputNames(in.tracers), c_)
    {
        keys.append(wordList{"type", "variables", "tables"});
        rhdInput::checkKeys(dict, keys);
        formulas_.define(dict);
    }

    void setInputs(const rhd::GasSample& gas) const
    {
        formulas_.setPlace({gas.x[0], gas.x[1], gas.x[2]}, gas.t, solved_);
        const vector U = c_ * (toMesh_ & vector(gas.v[0], gas.v[1], gas.v[2]));
        label input = rhdFormulas::nPlaceInputs;
        for (const scalar value :
             {gas.rho, gas.p * c_ * c_, gas.W, U.x(), U.y(), U.z()})
        {
            formulas_.set(input++, value);
        }
        for (label k = 0; k < nTracers_; ++k)
        {
            formulas_.set(input++, gas.tracers[k][gas.lane]);
        }
    }

public:
    std::string explain(const rhd::GasSample& gas) const override
    {
        const auto evaluate = [&]
        {
            setInputs(gas);
            for (const label formula : all_)
            {
                formulas_.value(formula, withoutTraps());
            }
        };
        return rhdInput::attempt(evaluate).value_or("");
    }
};

class formulaSource : public sourceOfFormulas
{
    //- A formula, the variable that it adds to, and the change of units
    struct part
    {
        label formula;
        int variable;
        scalar factor;
    };
    std::vector<part> parts_;

    void keep(label formula, int variable, scalar factor, const context& in)
    {
        const wordList names = inputNames(in.tracers);
        const bool varies = std::any_of(
            names.begin(), names.end(),
            [&](const word& name) { return formulas_.uses(formula, name); });
        if (varies || formulas_.value(formula, withoutTraps()) != 0)
        {
            parts_.push_back({formula, variable, factor});
            all_.append(formula);
        }
    }

public:
    formulaSource(const dictionary& dict, const context& in)
        : sourceOfFormulas(dict, {"mass", "momentum", "energy"}, in)
    {
        if (dict.found("mass"))
        {
            keep(formulas_.add(dict, "mass"), rhd::iD, 1 / c_, in);
        }
        if (dict.found("energy"))
        {
            keep(formulas_.add(dict, "energy"), rhd::iE, 1 / pow3(c_), in);
        }
        if (dict.found("momentum"))
        {
            const auto momentum = formulas_.addVector(dict, "momentum");
            const vector meshAxis = in.toSolver & vector(0, 1, 2);
            for (direction d = 0; d < vector::nComponents; ++d)
            {
                keep(momentum[size_t(meshAxis[d])], rhd::iM + d, 1 / sqr(c_),
                     in);
            }
        }
    }

    bool pushes(int axis) const override
    {
        return std::any_of(parts_.begin(), parts_.end(),
                           [=](const part& p)
                           { return p.variable == rhd::iM + axis; });
    }

    void add(double t, const rhd::SourcePoint* points,
             const rhd::Thermo<rhd::Pack>* gas, int n) const override
    {
        const withoutTraps held;
        for (int q = 0; q < n; ++q)
        {
            rhd::Pack rates[rhd::maxVariables] = {};
            for (int lane = 0; lane < rhd::lanes; ++lane)
            {
                setInputs(rhd::sampleOf(points[q], gas[q], lane, t));
                for (const part& p : parts_)
                {
                    rates[p.variable][lane] =
                        p.factor * formulas_.uncheckedValue(p.formula, held);
                }
            }
            for (const part& p : parts_)
            {
                points[q].add(p.variable, rates[p.variable]);
            }
        }
    }
};

class coolingSource : public sourceOfFormulas
{
public:
    coolingSource(const dictionary& dict, const context& in)
        : sourceOfFormulas(dict, {"rate"}, in)
    {
        all_.append(formulas_.add(dict, "rate"));
    }

    bool pushes(int /*axis*/) const override { return false; }

    bool radiates() const override { return true; }

    double loss(const rhd::GasSample& gas) const override
    {
        setInputs(gas);
        return formulas_.uncheckedValue(all_[0], withoutTraps()) / pow3(c_);
    }
};

const rhdSourceEntry<formulaSource> formulaEntry("formula");
const rhdSourceEntry<coolingSource> coolingEntry("cooling");

} // namespace
} // namespace Foam
