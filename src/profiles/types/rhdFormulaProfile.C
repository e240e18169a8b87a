// SPDX-License-Identifier: GPL-3.0-or-later
// A flow typed as formulas of x, y, z, t and r:
//
//     type      formula;
//     variables { s "sqrt(x^2 + y^2)"; }
//     rho       "1 + 0.5*exp(-s^2)";
//     U         ("0.1*y" 0 0);     // or fourVelocity, or radial { ... }
//     p         1;

#include "profiles/rhdProfile.H"

#include "input/rhdFormulas.H"
#include "profiles/rhdCoordinate.H"
#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{

using namespace rhdInput;

class rhdFormulaProfile : public rhdProfile
{
public:
    TypeName("formula");

    rhdFormulaProfile(const dictionary& dict, const rhdGas& gas,
                      const wordList& tracers)
        : gas_(gas), source_(dict.name()),
          formulas_(rhdFormulas::placeAnd(), gas.c())
    {
        formulas_.define(checked(dict,
                                 {"type", "variables", "tables", "rho", "U",
                                  "fourVelocity", "radial", "p"},
                                 tracers));
        rho_ = formulas_.add(dict, "rho");
        readVelocity(dict);
        p_ = formulas_.add(dict, "p");
        for (const word& name : tracers)
        {
            if (dict.found(name))
            {
                tracers_.insert(name, formulas_.add(dict, name));
            }
        }
        switches_ = formulas_.addSwitches();
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        const withoutTraps held;
        formulas_.setPlace(x, t, solved_);
        const auto value = [&](const label formula)
        { return formulas_.value(formula, held); };

        const vector v = radius_
                             ? value(velocity_[0]) * radius_->direction(x)
                             : vector{value(velocity_[0]), value(velocity_[1]),
                                      value(velocity_[2])};
        rhdPrimitive s{value(rho_),
                       fourVelocity_ ? threeVelocity(v, gas_.c()) : v,
                       value(p_)};
        const std::string fault = gas_.fault(s);
        if (!fault.empty())
        {
            FatalErrorInFunction
                << "The formulas of " << source_.c_str() << " give no physical "
                << "state at the point " << x << ", at time " << t << ": "
                << fault.c_str() << exit(FatalError);
        }
        return s;
    }

    scalar tracer(const word& name, const point& x,
                  const scalar t) const override
    {
        const auto formula = tracers_.cfind(name);
        if (!formula.found())
        {
            return 0;
        }
        formulas_.setPlace(x, t, solved_);
        return formulas_.value(*formula, withoutTraps());
    }

    bool steady() const override { return !formulas_.uses("t"); }

    List<rhdFront> fronts(const scalar t) const override
    {
        List<rhdFront> all = radius_ ? radius_->fronts(0) : List<rhdFront>();
        for (const label formula : switches_)
        {
            all.append(rhdFront::levelSet([this, formula, t](const point& x)
                                          { return level(formula, x, t); }));
        }
        return all;
    }

    void setDirections(const vector& solved) override
    {
        solved_ = solved;
        if (radius_)
        {
            radius_->setDirections(solved);
        }
    }

private:
    void readVelocity(const dictionary& dict)
    {
        word key = oneOf(dict, {"U", "fourVelocity", "radial"});
        if (key == "radial")
        {
            const dictionary& radial =
                checked(readBlock(dict, key), {"centre", "U", "fourVelocity"});
            radius_ = rhdCoordinate::radius(readVector(radial, "centre"));
            key = oneOf(radial, {"U", "fourVelocity"});
            velocity_[0] = formulas_.add(radial, key);
        }
        else
        {
            velocity_ = formulas_.addVector(dict, key);
        }
        fourVelocity_ = key == "fourVelocity";
    }

    // A switch may have no value where its branch is not taken, or at a vertex
    scalar level(const label formula, const point& x, const scalar t) const
    {
        formulas_.setPlace(x, t, solved_);
        const scalar value = formulas_.uncheckedValue(formula, withoutTraps());
        return std::isfinite(value) && mag(value) < ROOTVGREAT ? value : 0;
    }

    rhdGas gas_;
    fileName source_;
    vector solved_{1, 1, 1};

    // It holds the inputs and values of the last evaluation
    mutable rhdFormulas formulas_;

    label rho_;
    label p_;
    HashTable<label> tracers_;
    labelList switches_;

    // A radial velocity has only the first
    std::array<label, 3> velocity_{};
    bool fourVelocity_ = false;
    std::optional<rhdCoordinate> radius_;
};

defineTypeNameAndDebug(rhdFormulaProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdFormulaProfile, dictionary);

} // namespace Foam
