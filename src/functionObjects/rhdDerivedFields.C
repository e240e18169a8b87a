// SPDX-License-Identifier: GPL-3.0-or-later
// The function objects that derive a field from the flow

#include "functionObjects/rhdDerivedField.H"

#include "input/rhdInput.H"

#include "addToRunTimeSelectionTable.H"
#include "leastSquaresGrad.H"

namespace Foam::functionObjects
{

// k T/(m c^2) = p/(rho c^2); or p/(rho R), given the specific `gasConstant` R
class rhdTemperature : public rhdDerivedField
{
public:
    TypeName("rhdTemperature");

    rhdTemperature(const word& name, const Time& time, const dictionary& dict)
        : rhdDerivedField(name, time, dict, "temperature", {"gasConstant"})
    {
    }

private:
    tmp<volScalarField> calculate() override
    {
        const scalar R =
            rhdInput::readPositive(options(), "gasConstant", sqr(gas().c()));
        return ofRhoAndP(options().found("gasConstant") ? dimTemperature
                                                        : dimless,
                         [R](scalar rho, scalar p) { return p / (rho * R); });
    }
};

// Specific enthalpy with rest mass
class rhdEnthalpy : public rhdDerivedField
{
public:
    TypeName("rhdEnthalpy");

    rhdEnthalpy(const word& name, const Time& time, const dictionary& dict)
        : rhdDerivedField(name, time, dict, "enthalpy")
    {
    }

private:
    tmp<volScalarField> calculate() override
    {
        return ofRhoAndP(sqr(dimVelocity), [&g = gas()](scalar rho, scalar p)
                         { return g.enthalpy(rho, p); });
    }
};

// Entropy per particle over Boltzmann's constant, up to a constant
class rhdEntropy : public rhdDerivedField
{
public:
    TypeName("rhdEntropy");

    rhdEntropy(const word& name, const Time& time, const dictionary& dict)
        : rhdDerivedField(name, time, dict, "entropy")
    {
    }

private:
    tmp<volScalarField> calculate() override
    {
        return ofRhoAndP(dimless, [&g = gas()](scalar rho, scalar p)
                         { return g.entropy(rho, p); });
    }
};

// W v/(Ws cs): the ratio of the four-velocities of the gas and of sound
class rhdMachNumber : public rhdDerivedField
{
public:
    TypeName("rhdMachNumber");

    rhdMachNumber(const word& name, const Time& time, const dictionary& dict)
        : rhdDerivedField(name, time, dict, "MachNumber")
    {
    }

private:
    tmp<volScalarField> calculate() override
    {
        const auto Mach = [&g = gas()](scalar rho, const vector& U, scalar p)
        {
            const scalar sound = g.soundSpeed(rho, p);
            return mag(U) * g.lorentzFactor(U) / sound
                   * std::sqrt(1 - sqr(sound / g.c()));
        };
        return pointwise(dimless, Mach, input<volScalarField>("rho")(),
                         input<volVectorField>("U")(),
                         input<volScalarField>("p")());
    }
};

// exp(-contrast |grad f|/max |grad f|), where f is `field` or its logarithm
class rhdSchlieren : public rhdDerivedField
{
public:
    TypeName("rhdSchlieren");

    rhdSchlieren(const word& name, const Time& time, const dictionary& dict)
        : rhdDerivedField(name, time, dict, "schlieren",
                          {"contrast", "logarithmic"})
    {
    }

private:
    tmp<volScalarField> shown() const
    {
        const word name = options().getOrDefault<word>("field", "rho");
        tmp<volScalarField> field = input<volScalarField>(name);
        if (!options().getOrDefault("logarithmic", false))
        {
            return field;
        }
        if (gMin(field()) <= 0)
        {
            FatalIOErrorInFunction(options())
                << "The field '" << name << "' is not positive everywhere. "
                << "Set 'logarithmic false'." << exit(FatalIOError);
        }
        return pointwise(
            dimless, [](scalar f) { return std::log(f); }, field());
    }

    //- Rounding errors in a uniform field must not fill the picture
    void clearNoise(volVectorField& gradient, const volScalarField& f) const
    {
        constexpr scalar relativeNoise = 1e-12;

        // One over the distance to the nearest neighbour
        scalarField closeness(mesh_.nCells(), 0);
        const auto widen = [&](const labelUList& cells, const scalarField& by)
        {
            forAll(by, i)
            {
                closeness[cells[i]] = max(closeness[cells[i]], by[i]);
            }
        };
        const surfaceScalarField& across = mesh_.deltaCoeffs();
        widen(mesh_.owner(), across);
        widen(mesh_.neighbour(), across);
        for (const fvsPatchScalarField& patch : across.boundaryField())
        {
            if (patch.patch().coupled())
            {
                widen(patch.patch().faceCells(), patch);
            }
        }
        forAll(gradient, celli)
        {
            if (mag(gradient[celli])
                <= relativeNoise * mag(f[celli]) * closeness[celli])
            {
                gradient[celli] = Zero;
            }
        }
        for (fvPatchVectorField& patch : gradient.boundaryFieldRef())
        {
            patch == patch.patchInternalField();
        }
    }

    tmp<volScalarField> calculate() override
    {
        const scalar contrast =
            rhdInput::readPositive(options(), "contrast", 15);

        // A fixed scheme, since a case need not have any in fvSchemes
        const tmp<volScalarField> f = shown();
        tmp<volVectorField> gradient =
            fv::leastSquaresGrad<scalar>(mesh_).calcGrad(f(), name());
        clearNoise(gradient.ref(), f());
        const scalar steepest =
            max(gMax(mag(gradient().primitiveField())), VSMALL);
        return pointwise(
            dimless,
            [=](const vector& g)
            { return std::exp(-contrast * min(mag(g) / steepest, 1.0)); },
            gradient());
    }
};

// 1 - theta: the share of a cell's polynomial that the limiter takes away
class rhdLimiterActivity : public rhdDerivedField
{
public:
    TypeName("rhdLimiterActivity");

    rhdLimiterActivity(const word& name, const Time& time,
                       const dictionary& dict)
        : rhdDerivedField(name, time, dict, "limiterActivity")
    {
    }

private:
    tmp<volScalarField> calculate() override
    {
        const auto* theta = findObject<volScalarField>("limiterTheta");
        if (!theta)
        {
            FatalIOErrorInFunction(options())
                << "Only the solver knows the limiter's activity. Run "
                << "'rhdFoam -postProcess'." << exit(FatalIOError);
        }
        return pointwise(
            dimless, [](scalar kept) { return 1 - kept; }, *theta);
    }
};

defineTypeNameAndDebug(rhdTemperature, 0);
addToRunTimeSelectionTable(functionObject, rhdTemperature, dictionary);

defineTypeNameAndDebug(rhdEnthalpy, 0);
addToRunTimeSelectionTable(functionObject, rhdEnthalpy, dictionary);

defineTypeNameAndDebug(rhdEntropy, 0);
addToRunTimeSelectionTable(functionObject, rhdEntropy, dictionary);

defineTypeNameAndDebug(rhdMachNumber, 0);
addToRunTimeSelectionTable(functionObject, rhdMachNumber, dictionary);

defineTypeNameAndDebug(rhdSchlieren, 0);
addToRunTimeSelectionTable(functionObject, rhdSchlieren, dictionary);

defineTypeNameAndDebug(rhdLimiterActivity, 0);
addToRunTimeSelectionTable(functionObject, rhdLimiterActivity, dictionary);

} // namespace Foam::functionObjects
