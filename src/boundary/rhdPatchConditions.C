// SPDX-License-Identifier: GPL-3.0-or-later

#include "boundary/rhdPatchConditions.H"
#include "input/rhdAttempt.H"
#include "input/rhdFiles.H"
#include "profiles/rhdProfileSource.H"

#include "fixedValueFvPatchField.H"
#include "mixedFvPatchField.H"
#include "wallFvPatch.H"

namespace Foam
{
namespace
{

bool among(const word& type, const wordList& types)
{
    return types.found(type);
}

bool atRest(const vectorField& U)
{
    const auto zero = [](const vector& v)
    { return v.x() == 0 && v.y() == 0 && v.z() == 0; };
    return returnReduce(std::all_of(U.begin(), U.end(), zero), andOp<bool>());
}

bool reflects(const fvPatchVectorField& U)
{
    const bool wall = isA<wallFvPatch>(U.patch());
    const bool still =
        U.type() == "noSlip"
        || (wall && among(U.type(), {"fixedValue", "movingWallVelocity"})
            && atRest(U));
    const bool slips = among(U.type(), {"slip", "symmetry", "symmetryPlane"});
    if (still)
    {
        Info << "Patch " << U.patch().name() << " is a slip wall: the gas is "
             << "inviscid" << endl;
    }
    else if (wall && !slips)
    {
        Info << "Note: gas can cross wall " << U.patch().name() << ", where U "
             << "is " << U.type() << ". Type slip would close it" << endl;
    }
    return still || slips;
}

void noteUnused(const fvPatchScalarField& field)
{
    if (field.fixesValue())
    {
        Info << "Note: patch " << field.patch().name() << " reflects, so its "
             << "value of " << field.internalField().name() << " is not used"
             << endl;
    }
}

//- "In 0/p, patch inlet"
template<class Type>
std::string place(const fvPatchField<Type>& field)
{
    const Time& time = field.db().time();
    return "In " + Time::timeName(time.startTime().value()) + '/'
           + field.internalField().name() + ", patch " + field.patch().name();
}

//- Returns what went wrong, if anything. A value that is not finite is left for
//  the boundary to report.
template<class Type>
std::string evaluatePatch(fvPatchField<Type>& field)
{
    const auto failure = rhdInput::attempt([&] { field.evaluate(); });
    if (!failure)
    {
        return {};
    }

    // The patch keeps its last values while the state is written
    field.fvPatchField<Type>::updateCoeffs();
    return place(field) + ", type " + field.type()
           + " cannot be evaluated at time " + name(field.db().time().value())
           + ". Mend its entries or, if it needs a field that rhdFoam does not "
             "have, use another type.\n"
           + *failure;
}

} // namespace

template<class Type>
rhdPatchConditions::condition<Type>
rhdPatchConditions::classify(fvPatchField<Type>& field, patch& whole)
{
    condition<Type> c{kind::free, &field, &field, nullptr};
    const word& type = field.type();
    if (const auto* source = dynamic_cast<const rhdProfileSource*>(&field))
    {
        c.how = kind::profile;
        if (const auto failure =
                rhdInput::attempt([&] { c.profile = &source->profile(); }))
        {
            rhdInput::checkText(mesh_.time().globalPath()
                                / "system/setRhdFieldsDict");
            FatalErrorInFunction << place(field).c_str()
                                 << " has no usable profile. "
                                 << failure->c_str() << exit(FatalError);
        }
    }
    else if (type == "fixedValue")
    {
        c.how = kind::constant;
    }
    else if (type == "inletOutlet")
    {
        c.how = kind::onInflow;
        c.values = &refCast<mixedFvPatchField<Type>>(field).refValue();
    }
    else if (dynamic_cast<const fixedValueFvPatchField<Type>*>(&field))
    {
        c.how = kind::varying;
        varying_ = true;
        needsCells_ = needsCells_
                      || !among(type, {"uniformFixedValue", "fixedProfile",
                                       "timeVaryingMappedFixedValue"});
    }
    else if (type != "zeroGradient"
             && !(type == "slip" && pTraits<Type>::rank == 0))
    {
        FatalErrorInFunction
            << place(field).c_str() << " has type " << type
            << ", which rhdFoam cannot honour. Use fixedValue or a kind "
            << "derived from it, zeroGradient, inletOutlet, rhdProfile, or "
            << "slip on U." << exit(FatalError);
    }
    whole.unsteady = whole.unsteady || c.unsteady();
    return c;
}

rhdPatchConditions::rhdPatchConditions(rhdFields& fields)
    : mesh_(fields.mesh()), patches_(mesh_.boundary().size())
{
    forAll(mesh_.boundary(), patchi)
    {
        const fvPatch& geometry = mesh_.boundary()[patchi];
        if (geometry.coupled() || among(geometry.type(), {"empty", "wedge"}))
        {
            continue;
        }
        patch& p = patches_[patchi];
        fvPatchVectorField& U = fields.U().boundaryFieldRef()[patchi];
        p.reflects = reflects(U);
        p.tracers.resize(fields.nTracers());
        if (p.reflects)
        {
            noteUnused(fields.rho().boundaryField()[patchi]);
            noteUnused(fields.p().boundaryField()[patchi]);
            continue;
        }
        p.U = classify(U, p);
        p.rho = classify(fields.rho().boundaryFieldRef()[patchi], p);
        p.p = classify(fields.p().boundaryFieldRef()[patchi], p);
        for (label k = 0; k < fields.nTracers(); ++k)
        {
            p.tracers[k] =
                classify(fields.tracer(k).boundaryFieldRef()[patchi], p);
        }
    }
}

boolList rhdPatchConditions::reflecting() const
{
    boolList result(label(patches_.size()));
    forAll(result, patchi)
    {
        result[patchi] = patches_[patchi].reflects;
    }
    return result;
}

bool rhdPatchConditions::mayDrive(const vector& direction) const
{
    // A profile is sampled over the run. The boundary stops a run in which it
    // turns between the samples.
    constexpr label nSamples = 16;
    const rhdInput::withoutTraps unchecked;
    const scalar start = mesh_.time().value();
    const scalar span = min(mesh_.time().endTime().value() - start, 1e12);
    for (const patch& p : patches_)
    {
        if (p.U.how == kind::varying)
        {
            return true;
        }
        for (label i = 0; p.U.how != kind::free && i < p.U.field->size(); ++i)
        {
            for (label k = 0; k <= (p.U.unsteady() ? nSamples : 0); ++k)
            {
                const point& x = p.U.field->patch().Cf()[i];
                const vector U =
                    p.U.profile
                        ? p.U.profile->state(x, start + span * k / nSamples).U
                        : (*p.U.values)[i];
                if ((U & direction) != 0)
                {
                    return true;
                }
            }
        }
    }
    return false;
}

void rhdPatchConditions::evaluate(scalar t)
{
    const std::string fault = tryToEvaluate(t);
    if (!fault.empty())
    {
        FatalErrorInFunction << fault.c_str() << exit(FatalError);
    }
}

std::string rhdPatchConditions::tryToEvaluate(scalar t)
{
    std::string fault;
    if (!varying_)
    {
        return fault;
    }
    auto& clock = const_cast<Time&>(mesh_.time());
    const scalar now = clock.value();
    clock.setTime(t, clock.timeIndex());
    const auto refresh = [&](auto& c)
    {
        if (c.how == kind::varying)
        {
            const std::string failure = evaluatePatch(*c.field);
            fault = fault.empty() ? failure : fault;
        }
    };
    for (patch& p : patches_)
    {
        refresh(p.rho);
        refresh(p.U);
        refresh(p.p);
        std::for_each(p.tracers.begin(), p.tracers.end(), refresh);
    }
    clock.setTime(now, clock.timeIndex());
    return fault;
}

} // namespace Foam
