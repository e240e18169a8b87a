// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fields/rhdFields.H"
#include "profiles/rhdProfile.H"

namespace Foam
{

//- What the patch fields of rho, U, p and the tracers ask of each patch
class rhdPatchConditions
{
public:
    enum class kind
    {
        //- Taken from the gas inside
        free,

        //- The patch field's values, which never change
        constant,

        //- The patch field's values, evaluated at each stage
        varying,

        //- Like constant where gas enters, and free elsewhere
        onInflow,

        //- A profile, evaluated at the quadrature points
        profile
    };

    template<class Type>
    struct condition
    {
        kind how = kind::free;
        fvPatchField<Type>* field = nullptr;
        const Field<Type>* values = nullptr;
        const rhdProfile* profile = nullptr;

        bool unsteady() const
        {
            return how == kind::varying || (profile && !profile->steady());
        }

        //- Whether the value is prescribed, given the way the gas is going
        bool holds(bool inflow) const
        {
            return how != kind::free && (how != kind::onInflow || inflow);
        }
    };

    struct patch
    {
        bool reflects = false;
        bool unsteady = false;
        condition<scalar> rho, p;
        condition<vector> U;
        std::vector<condition<scalar>> tracers;
    };

    //- Stops at a condition that cannot be honoured
    explicit rhdPatchConditions(rhdFields& fields);

    const patch& operator[](label patchi) const { return patches_[patchi]; }

    //- By patch
    boolList reflecting() const;

    //- Whether a patch field may look at the cells' values
    bool needsCells() const { return needsCells_; }

    //- Whether a patch may bring in velocity along a direction of the mesh
    bool mayDrive(const vector& direction) const;

    //- Evaluate the varying patch fields at a time
    void evaluate(scalar t);

    //- The same, but return the first failure instead of stopping
    std::string tryToEvaluate(scalar t);

private:
    const fvMesh& mesh_;
    std::vector<patch> patches_;
    bool needsCells_ = false;
    bool varying_ = false;

    template<class Type>
    condition<Type> classify(fvPatchField<Type>& field, patch& whole);
};

} // namespace Foam
