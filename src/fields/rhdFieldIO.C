// SPDX-License-Identifier: GPL-3.0-or-later

#include "fields/rhdFieldIO.H"
#include "fields/rhdTimeDirectory.H"
#include "input/rhdAttempt.H"
#include "input/rhdFieldChecks.H"
#include "input/rhdFiles.H"

#include "localIOdictionary.H"

#include <utility>

namespace Foam::rhdFieldIO
{
namespace
{

//- Merely looking at a signalling NaN trips a floating-point trap. The checks
//  of the state, which name the cell, can look at a quiet one.
template<class Type>
void quietNaNs(Field<Type>& values)
{
    for (Type& value : values)
    {
        for (direction d = 0; d < pTraits<Type>::nComponents; ++d)
        {
            if (std::isnan(component(value, d)))
            {
                setComponent(value, d) =
                    std::numeric_limits<scalar>::quiet_NaN();
            }
        }
    }
}

template<class Type>
autoPtr<volField<Type>> parse(const fvMesh& mesh, const IOobject& file,
                              bool lossless)
{
    const localIOdictionary dict(file, volField<Type>::typeName);
    rhdFieldChecks::check(
        dict, mesh, pTraits<Type>::nComponents,
        fvPatchField<Type>::dictionaryConstructorTablePtr_->sortedToc());
    autoPtr<volField<Type>> field(new losslessField<Type>(
        lossless, IOobject(file.name(), file.instance(), mesh), mesh, dict));
    quietNaNs(field->primitiveFieldRef());
    for (fvPatchField<Type>& patch : field->boundaryFieldRef())
    {
        quietNaNs(patch);
    }
    return field;
}

} // namespace

bool exists(const fvMesh& mesh, const word& name)
{
    return rhdTimeDirectory::holds(mesh, mesh.time().timeName(), name);
}

template<class Type>
autoPtr<volField<Type>> read(const fvMesh& mesh, const word& name,
                             const dimensionSet& dimensions, bool lossless)
{
    const word time = mesh.time().timeName();
    if (!exists(mesh, name))
    {
        FatalErrorInFunction
            << "File " << time << '/' << name << " is missing. Add a "
            << volField<Type>::typeName << " with dimensions " << dimensions
            << " and a condition on each patch."
            << (isDir(mesh.time().globalPath() / "0.orig")
                        && !isDir(mesh.time().path() / "0")
                    ? " This case keeps its fields in 0.orig: copy that to 0."
                    : "")
            << rhdTimeDirectory::advice(mesh).c_str() << exit(FatalError);
    }

    const IOobject file(name, time, mesh, IOobject::MUST_READ,
                        IOobject::NO_WRITE, false);
    rhdInput::checkText(file.objectPath());
    autoPtr<volField<Type>> field;
    if (const auto failure = rhdInput::attempt(
            [&] { field = parse<Type>(mesh, file, lossless); }))
    {
        const std::string cause = rhdFieldChecks::nonNumber(file.objectPath());

        // The other ranks may have gone on, and must not be waited for
        const bool parallel = std::exchange(Pstream::parRun(), false);
        const std::string advice = rhdTimeDirectory::advice(mesh);
        Pstream::parRun() = parallel;
        FatalErrorInFunction << "Cannot read " << time << '/' << name << ". "
                             << (cause.empty() ? *failure : cause).c_str()
                             << advice.c_str() << exit(FatalError);
    }

    if (field->dimensions() != dimensions)
    {
        FatalErrorInFunction
            << "In " << time << '/' << name << ", entry 'dimensions' is "
            << field->dimensions() << ". Change it to " << dimensions
            << (name == "p" ? ": p is the true pressure, not a kinematic one."
                            : ".")
            << exit(FatalError);
    }
    return field;
}

template<class Type>
autoPtr<volField<Type>> create(const fvMesh& mesh, const word& name,
                               const dimensionSet& dimensions, bool lossless)
{
    return autoPtr<volField<Type>>(new losslessField<Type>(
        lossless, IOobject(name, mesh.time().timeName(), mesh), mesh,
        dimensioned<Type>(name, dimensions, Zero)));
}

template autoPtr<volScalarField> read(const fvMesh&, const word&,
                                      const dimensionSet&, bool);
template autoPtr<volVectorField> read(const fvMesh&, const word&,
                                      const dimensionSet&, bool);
template autoPtr<volScalarField> create(const fvMesh&, const word&,
                                        const dimensionSet&, bool);
template autoPtr<volVectorField> create(const fvMesh&, const word&,
                                        const dimensionSet&, bool);

} // namespace Foam::rhdFieldIO
