// SPDX-License-Identifier: GPL-3.0-or-later

#include "boundary/rhdPatchConditions.H"
#include "input/rhdAttempt.H"
#include "input/rhdSpelling.H"
#include "profiles/rhdProfileSource.H"

#include "fixedValueFvPatchField.H"
#include "mixedFvPatchField.H"
#include "wallFvPatch.H"

#include <sstream>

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

//- The mesh couples such a patch. A kind that adds to that, such as a jump,
//  would be ignored.
template<class Type>
void requirePlain(const fvPatchField<Type>& field)
{
    if (field.type() != field.patch().type())
    {
        FatalErrorInFunction
            << place(field).c_str() << " has type " << field.type()
            << ", which rhdFoam cannot honour. Use the patch's own type, "
            << field.patch().type() << '.' << exit(FatalError);
    }
}

template<class Type>
std::string entriesOf(const fvPatchField<Type>& field)
{
    OStringStream text;
    field.write(text);
    return text.str();
}

//- The type of the function in uniformFixedValue's entries
word functionType(const std::string& entries)
{
    const std::string key = "uniformValue ";
    std::istringstream words(entries.substr(std::min(
        {entries.find(key), entries.find("uniformValue\n"), entries.size()})));
    std::string type;
    words >> type >> type;
    if (type == "{")
    {
        words >> type >> type;
    }
    return word::validate(type);
}

//- Whether a varying patch field is known to depend on place and time alone
bool ignoresCells(const word& type, const std::string& entries)
{
    if (type != "uniformFixedValue")
    {
        return among(type, {"fixedProfile", "timeVaryingMappedFixedValue"});
    }
    const word function = functionType(entries);
    return function.ends_with("Ramp")
           || among(function, {"constant", "uniform", "nonuniform", "table",
                               "tableFile", "csvFile", "polynomial", "sine",
                               "cosine", "square", "step", "mappedFile"});
}

//- The points of a face at which the boundary takes a profile's values
pointField samplePoints(const fvPatch& patch, label i,
                        const rhdGeometry& geometry, label degree)
{
    rhdShape shape;
    geometry.shape(patch.faceCells()[i], shape);
    std::vector<rhdSurfacePoint> rule;
    for (const rhdFacet& facet : shape.facets)
    {
        if (facet.face == patch.start() + i)
        {
            geometry.facetRule(facet, degree, rule);
        }
    }
    pointField points(label(rule.size()));
    forAll(points, q)
    {
        points[q] = geometry.lift(rule[q].x);
    }
    return points;
}

//- Returns what went wrong, if anything. A value that is not finite is left for
//  the boundary to report. With `onCopy`, the field takes the new values but
//  keeps its memory of where in time it was.
template<class Type>
std::string evaluatePatch(fvPatchField<Type>& field, bool onCopy)
{
    const auto failure = rhdInput::attempt(
        [&]
        {
            if (!onCopy)
            {
                field.evaluate();
                return;
            }
            tmp<fvPatchField<Type>> copy = field.clone(field.internalField());
            copy.ref().evaluate();
            field == copy();
        });
    if (!failure)
    {
        return {};
    }
    return place(field) + ", type " + field.type()
           + " cannot be evaluated at time " + name(field.db().time().value())
           + ". Mend its entries or, if it needs a field that rhdFoam does not "
             "have, use another type.\n"
           + *failure;
}

template<class Type>
void skipNextEvaluation(fvPatchField<Type>& field)
{
    field.fvPatchField<Type>::updateCoeffs();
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
        const std::string entries = entriesOf(field);
        needsCells_ = needsCells_ || !ignoresCells(type, entries);
        c.forwardOnly = type == "timeVaryingMappedFixedValue"
                        || entries.find("mappedFile") != std::string::npos;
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

void rhdPatchConditions::classify(label patchi)
{
    const fvPatch& geometry = mesh_.boundary()[patchi];
    fvPatchScalarField& rho = fields_.rho().boundaryFieldRef()[patchi];
    fvPatchVectorField& U = fields_.U().boundaryFieldRef()[patchi];
    fvPatchScalarField& pressure = fields_.p().boundaryFieldRef()[patchi];
    const auto tracer = [&](label k) -> fvPatchScalarField&
    { return fields_.tracer(k).boundaryFieldRef()[patchi]; };

    if (geometry.coupled() || among(geometry.type(), {"empty", "wedge"}))
    {
        requirePlain(rho);
        requirePlain(U);
        requirePlain(pressure);
        for (label k = 0; k < fields_.nTracers(); ++k)
        {
            requirePlain(tracer(k));
        }
        return;
    }
    patch& p = patches_[patchi];
    p.reflects = reflects(U);
    p.tracers.resize(fields_.nTracers());
    if (p.reflects)
    {
        noteUnused(rho);
        noteUnused(pressure);
        return;
    }
    p.U = classify(U, p);
    p.rho = classify(rho, p);
    p.p = classify(pressure, p);
    for (label k = 0; k < fields_.nTracers(); ++k)
    {
        p.tracers[k] = classify(tracer(k), p);
    }
}

void rhdPatchConditions::findNozzles()
{
    const rhdProperties& properties = rhdProperties::New(mesh_);
    const polyBoundaryMesh& boundary = mesh_.boundaryMesh();
    for (const word& name : properties.nozzles())
    {
        const label patchi = boundary.findPatchID(name);
        if (patchi < 0)
        {
            wordList names = boundary.names();
            names.resize(boundary.nNonProcessor());
            FatalIOErrorInFunction(properties)
                << "Entry 'nozzles' names '" << name << "', which is not a "
                << "patch." << rhdInput::suggestion(name, names).c_str()
                << " The patches are " << rhdInput::listed(names).c_str() << '.'
                << exit(FatalIOError);
        }
        if (!patches_[patchi].prescribesAll())
        {
            FatalIOErrorInFunction(properties)
                << "Entry 'nozzles' names patch " << name << ", whose state is "
                << "not prescribed in full. Give its rho, U and p each the "
                << "type fixedValue, a kind derived from it, or rhdProfile."
                << exit(FatalIOError);
        }
        patches_[patchi].nozzle = true;
    }
}

rhdPatchConditions::rhdPatchConditions(rhdFields& fields)
    : fields_(fields), mesh_(fields.mesh()), patches_(mesh_.boundary().size())
{
    forAll(mesh_.boundary(), patchi)
    {
        classify(patchi);
    }
    reduce(needsCells_, orOp<bool>());
    findNozzles();
}

boolList rhdPatchConditions::profiled() const
{
    boolList result(label(patches_.size()));
    forAll(result, patchi)
    {
        const patch& p = patches_[patchi];
        result[patchi] = p.rho.profile || p.U.profile || p.p.profile;
    }
    return result;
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

bool rhdPatchConditions::mayDrive(const vector& direction,
                                  const rhdGeometry& geometry,
                                  label degree) const
{
    // A profile is sampled over the run. The boundary stops a run in which it
    // turns between the samples.
    constexpr label nSamples = 16;
    const rhdInput::withoutTraps unchecked;
    const scalar start = mesh_.time().value();
    const scalar span = min(mesh_.time().endTime().value() - start, 1e12);
    const auto drives = [&](const condition<vector>& U, label i)
    {
        if (!U.profile)
        {
            return ((*U.values)[i] & direction) != 0;
        }
        for (const point& x :
             samplePoints(U.field->patch(), i, geometry, degree))
        {
            for (label k = 0; k <= (U.unsteady() ? nSamples : 0); ++k)
            {
                const scalar t = start + span * k / nSamples;
                if ((U.profile->state(x, t).U & direction) != 0)
                {
                    return true;
                }
            }
        }
        return false;
    };
    for (const patch& p : patches_)
    {
        if (p.U.how == kind::varying)
        {
            return true;
        }
        for (label i = 0; p.U.how != kind::free && i < p.U.field->size(); ++i)
        {
            if (drives(p.U, i))
            {
                return true;
            }
        }
    }
    return false;
}

template<class Action>
void rhdPatchConditions::forEachVarying(const Action& action)
{
    const auto visit = [&](auto& c)
    {
        if (c.how == kind::varying)
        {
            action(c);
        }
    };
    for (patch& p : patches_)
    {
        visit(p.rho);
        visit(p.U);
        visit(p.p);
        std::for_each(p.tracers.begin(), p.tracers.end(), visit);
    }
}

void rhdPatchConditions::correctOthers()
{
    forEachVarying([](auto& c) { skipNextEvaluation(*c.field); });
    fields_.correctBoundaryConditions();
}

void rhdPatchConditions::evaluate(scalar t)
{
    const std::string fault = tryToEvaluate(t);
    if (!fault.empty())
    {
        FatalErrorInFunction << fault.c_str() << exit(FatalError);
    }
}

std::string rhdPatchConditions::tryToEvaluate(scalar t, bool trial)
{
    std::string fault;
    if (!varying_)
    {
        return fault;
    }
    auto& clock = const_cast<Time&>(mesh_.time());
    const scalar now = clock.value();
    clock.setTime(t, clock.timeIndex());
    if (needsCells_)
    {
        correctOthers();
    }
    forEachVarying(
        [&](auto& c)
        {
            const std::string failure =
                evaluatePatch(*c.field, trial && c.forwardOnly);
            fault = fault.empty() ? failure : fault;
        });
    clock.setTime(now, clock.timeIndex());
    return fault;
}

} // namespace Foam
