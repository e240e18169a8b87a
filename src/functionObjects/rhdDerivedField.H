// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdGas.H"

#include "fvMeshFunctionObject.H"
#include "volFields.H"

#include <memory>

namespace Foam::functionObjects
{

// A function object that derives one scalar field from the flow. It stores the
// field for other function objects when executed, under the name `result`.
class rhdDerivedField : public fvMeshFunctionObject
{
public:
    bool read(const dictionary& dict) override;

    bool execute() override;

    bool write() override;

protected:
    // `ownKeys` are the entries that the derived class reads from options()
    rhdDerivedField(const word& name, const Time& runTime,
                    const dictionary& dict, word defaultResult,
                    wordList ownKeys = wordList());

    const dictionary& options() const { return options_; }

    const rhdGas& gas() const;

    virtual tmp<volScalarField> calculate() = 0;

    // The solver's field, or the current time's file where no solver runs
    template<class FieldType>
    tmp<FieldType> input(const word& name) const
    {
        if (const auto* field = findObject<FieldType>(name))
        {
            return tmp<FieldType>(*field);
        }
        return tmp<FieldType>::New(IOobject(name, time_.timeName(), mesh_,
                                            IOobject::MUST_READ,
                                            IOobject::NO_WRITE, false),
                                   mesh_);
    }

    // The field of f(a, b, ...), in the cells and on the patches
    template<class Function, class... Fields>
    tmp<volScalarField> pointwise(const dimensionSet& dimensions,
                                  const Function& f,
                                  const Fields&... fields) const
    {
        const auto fill = [&](scalarField& out, const auto&... in)
        {
            forAll(out, i)
            {
                out[i] = f(in[i]...);
            }
        };

        tmp<volScalarField> result = newField(dimensions);
        fill(result.ref().primitiveFieldRef(), fields.primitiveField()...);
        auto& patches = result.ref().boundaryFieldRef();
        forAll(patches, patchi)
        {
            fill(patches[patchi], fields.boundaryField()[patchi]...);
        }
        return result;
    }

    template<class Function>
    tmp<volScalarField> ofRhoAndP(const dimensionSet& dimensions,
                                  const Function& f) const
    {
        return pointwise(dimensions, f, input<volScalarField>("rho")(),
                         input<volScalarField>("p")());
    }

private:
    tmp<volScalarField> newField(const dimensionSet& dimensions) const;

    word resultName() const;

    word defaultResult_;
    wordList keys_;
    dictionary options_;
    std::unique_ptr<volScalarField> stored_;
};

} // namespace Foam::functionObjects
