// SPDX-License-Identifier: GPL-3.0-or-later

#include "models/rhdGravity.H"
#include "input/rhdFormulas.H"
#include "input/rhdInput.H"

namespace Foam
{
namespace
{

using namespace rhdInput;

class uniformGravity : public rhdGravity
{
    //- -g/c^2
    vector slope_;

public:
    uniformGravity(const dictionary& dict, scalar c, const vector& solved)
    {
        checkKeys(dict, {"type", "g"});
        const vector g = readVector(dict, "g");
        if (magSqr(g - cmptMultiply(solved, g)) > 0)
        {
            FatalIOErrorInFunction(dict)
                << "Entry 'g' is " << g << ", with a part along a direction "
                << "in which the mesh is one cell thick. Set that part to 0."
                << exit(FatalIOError);
        }
        slope_ = -g / sqr(c);
    }

    metric at(const point& x) const override
    {
        return {std::exp(slope_ & x), 1};
    }

    slopes slopesAt(const point&, scalar) const override
    {
        return {slope_, Zero};
    }
};

//- Schwarzschild's metric, in isotropic coordinates
class pointMass : public rhdGravity
{
    horizon horizon_;
    vector solved_;

    vector arm(const point& x) const
    {
        return cmptMultiply(solved_, x - horizon_.centre);
    }

public:
    pointMass(const dictionary& dict, scalar c, const vector& solved)
        : solved_(solved)
    {
        checkKeys(dict, {"type", "GM", "centre"});
        horizon_ = {readVector(dict, "centre"),
                    readPositive(dict, "GM") / (2 * sqr(c))};
    }

    metric at(const point& x) const override
    {
        const scalar q = horizon_.radius / mag(arm(x));
        return {(1 - q) / (1 + q), 1 + q};
    }

    slopes slopesAt(const point& x, scalar) const override
    {
        const vector out = arm(x);
        const scalar q = horizon_.radius / mag(out);
        const vector ofQ = -q * out / magSqr(out);
        return {-2 * ofQ / (1 - q * q), ofQ / (1 + q)};
    }

    std::optional<horizon> blackHole() const override { return horizon_; }
};

class formulaGravity : public rhdGravity
{
    vector solved_;

    //- It holds the inputs and values of the last evaluation
    mutable rhdFormulas formulas_;

    label lapse_;
    std::optional<label> conformalFactor_;

public:
    formulaGravity(const dictionary& dict, scalar c, const vector& solved)
        : solved_(solved), formulas_(rhdFormulas::placeAnd(), c)
    {
        checkKeys(dict,
                  {"type", "lapse", "conformalFactor", "variables", "tables"});
        formulas_.define(dict);
        lapse_ = formulas_.add(dict, "lapse");
        if (dict.found("conformalFactor"))
        {
            conformalFactor_ = formulas_.add(dict, "conformalFactor");
        }
        if (formulas_.uses("t"))
        {
            FatalIOErrorInFunction(dict)
                << "The formulas of 'gravity' use t, but the metric is fixed. "
                << "Leave t out, or push the gas with 'sources'."
                << exit(FatalIOError);
        }
    }

    metric at(const point& x) const override
    {
        const withoutTraps held;
        formulas_.setPlace(x, 0, solved_);
        return {formulas_.value(lapse_, held),
                conformalFactor_ ? formulas_.value(*conformalFactor_, held)
                                 : 1};
    }

    //- Central differences of fourth order
    slopes slopesAt(const point& x, scalar reach) const override
    {
        const withoutTraps held;
        const metric here = at(x);
        slopes result{Zero, Zero};
        for (direction d = 0; d < vector::nComponents; ++d)
        {
            for (const auto& [distance, weight] :
                 {std::pair(0.5, 4.0 / 3), std::pair(1.0, -1.0 / 6)})
            {
                vector step(Zero);
                step[d] = solved_[d] * distance * reach;
                const metric ahead = at(x + step), behind = at(x - step);
                result.lapse[d] += weight * (ahead.lapse - behind.lapse);
                result.conformalFactor[d] +=
                    weight * (ahead.conformalFactor - behind.conformalFactor);
            }
        }
        return {result.lapse / (reach * here.lapse),
                result.conformalFactor / (reach * here.conformalFactor)};
    }
};

} // namespace

std::shared_ptr<const rhdGravity> rhdGravity::New(const dictionary& properties,
                                                  const vector& solved)
{
    if (!properties.found("gravity"))
    {
        return nullptr;
    }
    const dictionary* dict = properties.findDict("gravity");
    if (!dict)
    {
        FatalIOErrorInFunction(properties)
            << "Entry 'gravity' is not a block. Write it as "
            << "'gravity { type uniform; g (0 -0.1 0); }'."
            << exit(FatalIOError);
        return nullptr;
    }
    const scalar c = readNumber(properties, "c", 1);
    switch (readChoice(*dict, "type", {"uniform", "pointMass", "formula"}))
    {
    case 0:
        return std::make_shared<uniformGravity>(*dict, c, solved);
    case 1:
        return std::make_shared<pointMass>(*dict, c, solved);
    default:
        return std::make_shared<formulaGravity>(*dict, c, solved);
    }
}

} // namespace Foam
