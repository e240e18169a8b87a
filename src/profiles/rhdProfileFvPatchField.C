// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdProfileFvPatchField.H"

#include "models/rhdProperties.H"
#include "mesh/rhdFrame.H"

#include "addToRunTimeSelectionTable.H"
#include "volFields.H"

namespace Foam
{

namespace
{

template<class Type>
Type sample(const rhdProfile& profile, const word& field, const point& x,
            const scalar t)
{
    if constexpr (std::is_same_v<Type, vector>)
    {
        return profile.state(x, t).U;
    }
    else if (field == "rho" || field == "p")
    {
        const rhdPrimitive s = profile.state(x, t);
        return field == "rho" ? s.rho : s.p;
    }
    else
    {
        return profile.tracer(field, x, t);
    }
}

// The face centres, moved into the plane through the axis if they lie beside it
pointField samplePoints(const fvPatch& patch)
{
    const fvMesh& mesh = patch.boundaryMesh().mesh();
    pointField points(patch.Cf());
    if (rhdFrame::revolves(mesh, rhdProperties::New(mesh)))
    {
        for (direction d = 0; d < vector::nComponents; ++d)
        {
            if (mesh.solutionD()[d] < 0)
            {
                points.replace(d, 0.0);
            }
        }
    }
    return points;
}

} // namespace

template<class Type>
rhdProfileFvPatchField<Type>::rhdProfileFvPatchField(const fvPatch& p,
                                                     const Internal& iF)
    : fixedValueFvPatchField<Type>(p, iF), rhdProfileSource(iF.mesh())
{
}

template<class Type>
rhdProfileFvPatchField<Type>::rhdProfileFvPatchField(const fvPatch& p,
                                                     const Internal& iF,
                                                     const dictionary& dict)
    : fixedValueFvPatchField<Type>(p, iF, dict, false),
      rhdProfileSource(iF.mesh(), dict)
{
    // `value` is for programs without this library, and may be a placeholder
    sampleFaceCentres();
}

template<class Type>
rhdProfileFvPatchField<Type>::rhdProfileFvPatchField(
    const rhdProfileFvPatchField& field, const fvPatch& p, const Internal& iF,
    const fvPatchFieldMapper& mapper)
    : fixedValueFvPatchField<Type>(field, p, iF, mapper),
      rhdProfileSource(iF.mesh(), field)
{
}

template<class Type>
rhdProfileFvPatchField<Type>::rhdProfileFvPatchField(
    const rhdProfileFvPatchField& field, const Internal& iF)
    : fixedValueFvPatchField<Type>(field, iF),
      rhdProfileSource(iF.mesh(), field)
{
}

template<class Type>
void rhdProfileFvPatchField<Type>::sampleFaceCentres()
{
    const rhdProfile& source = profile();
    const pointField centres(samplePoints(this->patch()));
    const scalar t = this->db().time().value();
    forAll(centres, facei)
    {
        (*this)[facei] = sample<Type>(source, this->internalField().name(),
                                      centres[facei], t);
    }
}

template<class Type>
void rhdProfileFvPatchField<Type>::updateCoeffs()
{
    if (!this->updated())
    {
        sampleFaceCentres();
        fixedValueFvPatchField<Type>::updateCoeffs();
    }
}

template<class Type>
void rhdProfileFvPatchField<Type>::write(Ostream& os) const
{
    // The direct base would put `value` ahead of the profile
    // NOLINTNEXTLINE(bugprone-parent-virtual-call)
    fvPatchField<Type>::write(os);
    writeProfile(os);
    this->writeEntry("value", os);
}

using rhdProfileFvPatchScalarField = rhdProfileFvPatchField<scalar>;
using rhdProfileFvPatchVectorField = rhdProfileFvPatchField<vector>;

defineNamedTemplateTypeNameAndDebug(rhdProfileFvPatchScalarField, 0);
addToPatchFieldRunTimeSelection(fvPatchScalarField,
                                rhdProfileFvPatchScalarField);

defineNamedTemplateTypeNameAndDebug(rhdProfileFvPatchVectorField, 0);
addToPatchFieldRunTimeSelection(fvPatchVectorField,
                                rhdProfileFvPatchVectorField);

} // namespace Foam
