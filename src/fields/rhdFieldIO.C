// SPDX-License-Identifier: GPL-3.0-or-later

#include "fields/rhdFieldIO.H"
#include "fields/rhdTimeDirectory.H"

namespace Foam::rhdFieldIO
{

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
            << rhdTimeDirectory::advice(mesh).c_str() << exit(FatalError);
    }

    autoPtr<volField<Type>> field;
    const bool wasThrowing = FatalIOError.throwExceptions();
    try
    {
        field.reset(new losslessField<Type>(
            lossless, IOobject(name, time, mesh, IOobject::MUST_READ), mesh));
    }
    catch (const IOerror& problem)
    {
        const std::string reason = problem.message();
        FatalIOError.throwExceptions(wasThrowing);
        FatalErrorInFunction
            << "Cannot read " << time << '/' << name << ", at line "
            << problem.ioStartLineNumber() << " of "
            << problem.ioFileName().c_str() << ':' << nl << reason.c_str() << nl
            << "Mend the file. It needs a uniform value or one for each of the "
            << mesh.nCells() << " cells, and an entry for each patch; one "
            << "left from another mesh must be set again."
            << rhdTimeDirectory::advice(mesh).c_str() << exit(FatalError);
    }
    FatalIOError.throwExceptions(wasThrowing);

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
