// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "profiles/rhdProfileSource.H"

#include "fixedValueFvPatchField.H"

namespace Foam
{

// Prescribes rho, U, p or a tracer from a profile:
//
//     type    rhdProfile;
//     profile { type movingShock; ... }  // default: system/setRhdFieldsDict's
//
// The solver evaluates the profile at its quadrature points. The values held
// here, at the face centres, are for output.
template<class Type>
class rhdProfileFvPatchField : public fixedValueFvPatchField<Type>,
                               public rhdProfileSource
{
public:
    using Internal = DimensionedField<Type, volMesh>;

    TypeName("rhdProfile");

    rhdProfileFvPatchField(const fvPatch& p, const Internal& iF);

    rhdProfileFvPatchField(const fvPatch& p, const Internal& iF,
                           const dictionary& dict);

    rhdProfileFvPatchField(const rhdProfileFvPatchField& field,
                           const fvPatch& p, const Internal& iF,
                           const fvPatchFieldMapper& mapper);

    rhdProfileFvPatchField(const rhdProfileFvPatchField& field,
                           const Internal& iF);

    rhdProfileFvPatchField(const rhdProfileFvPatchField&) = default;

    tmp<fvPatchField<Type>> clone() const override
    {
        return tmp<fvPatchField<Type>>(new rhdProfileFvPatchField(*this));
    }

    tmp<fvPatchField<Type>> clone(const Internal& iF) const override
    {
        return tmp<fvPatchField<Type>>(new rhdProfileFvPatchField(*this, iF));
    }

    void updateCoeffs() override;

    void write(Ostream& os) const override;

private:
    void sampleFaceCentres();
};

} // namespace Foam
