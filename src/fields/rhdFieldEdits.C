// SPDX-License-Identifier: GPL-3.0-or-later

#include "fields/rhdFieldEdits.H"

namespace Foam
{
namespace
{

//- OpenFOAM's own comparison has a tolerance
bool same(const vector& a, const vector& b)
{
    return std::equal(a.v_, a.v_ + vector::nComponents, b.v_);
}

template<class Field>
void appendPatches(const Field& field, std::vector<scalar>& values)
{
    for (const auto& patch : field.boundaryField())
    {
        for (const auto& value : patch)
        {
            using Type = std::decay_t<decltype(value)>;
            for (direction d = 0; d < pTraits<Type>::nComponents; ++d)
            {
                values.push_back(component(value, d));
            }
        }
    }
}

} // namespace

std::vector<scalar> rhdFieldEdits::patchValues() const
{
    std::vector<scalar> values;
    appendPatches(fields_.rho(), values);
    appendPatches(fields_.U(), values);
    appendPatches(fields_.p(), values);
    for (label k = 0; k < fields_.nTracers(); ++k)
    {
        appendPatches(fields_.tracer(k), values);
    }
    return values;
}

void rhdFieldEdits::remember()
{
    primitives_.clear();
    conserved_.clear();
    tracers_.clear();
    for (label celli = 0; celli < fields_.mesh().nCells(); ++celli)
    {
        primitives_.push_back(fields_.primitive(celli));
        conserved_.push_back(fields_.conserved(celli));
        for (label k = 0; k < fields_.nTracers(); ++k)
        {
            tracers_.push_back(
                {fields_.tracer(k)[celli], fields_.tracerDensity(k, celli)});
        }
    }
    patchValues_ = patchValues();
}

void rhdFieldEdits::refuse(label celli, const std::string& fault) const
{
    FatalErrorInFunction
        << "At time " << fields_.mesh().time().timeName() << ", an entry of "
        << "'functions' in system/controlDict has changed cell " << celli
        << " at " << fields_.mesh().cellCentres()[celli] << ": "
        << fault.c_str() << exit(FatalError);
}

bool rhdFieldEdits::adoptGas(label celli)
{
    const rhdGas& gas = fields_.gas();
    const rhdPrimitive given = fields_.primitive(celli);
    const rhdPrimitive& before = primitives_[celli];
    if (given.rho != before.rho || given.p != before.p
        || !same(given.U, before.U))
    {
        if (const std::string fault = gas.fault(given); !fault.empty())
        {
            refuse(celli, fault);
        }
        fields_.set(celli, gas.conserved(given), given,
                    gas.lorentzFactor(given.U));
        return true;
    }

    const rhdConserved state = fields_.conserved(celli);
    const rhdConserved& was = conserved_[celli];
    if (state.D == was.D && state.E == was.E && same(state.m, was.m))
    {
        return false;
    }
    if (!gas.admissible(state))
    {
        refuse(celli, "D, m and E are those of no gas. Change rho, U or p.");
    }
    fields_.set(celli, state);
    return true;
}

bool rhdFieldEdits::adoptTracer(label k, label celli)
{
    const tracerCell& before = tracers_[size_t(celli) * fields_.nTracers() + k];
    const scalar D = fields_.conserved(celli).D;
    const scalar value = fields_.tracer(k)[celli];
    const scalar density = fields_.tracerDensity(k, celli);
    const bool valueWins = value != before.value || D != conserved_[celli].D;
    if (!valueWins && density == before.density)
    {
        return false;
    }
    if (!std::isfinite(value) || !std::isfinite(density))
    {
        refuse(celli, fields_.tracer(k).name() + " is not finite.");
    }
    fields_.setTracerDensity(k, celli, valueWins ? D * value : density);
    return true;
}

bool rhdFieldEdits::adopt()
{
    bool edited = patchValues() != patchValues_;
    for (label celli = 0; celli < fields_.mesh().nCells(); ++celli)
    {
        edited = adoptGas(celli) || edited;
        for (label k = 0; k < fields_.nTracers(); ++k)
        {
            edited = adoptTracer(k, celli) || edited;
        }
    }
    return edited;
}

void rhdFieldEdits::noteOnce()
{
    if (!noted_)
    {
        Info << "Note: a function object changed the fields at time "
             << fields_.mesh().time().timeName() << ". The run goes on from "
             << "such changes, and the balances show what they add" << endl;
    }
    noted_ = true;
}

} // namespace Foam
