// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fields/rhdFields.H"
#include "mesh/rhdGeometry.H"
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

        //- Whether the patch field cannot go back to an earlier time
        bool forwardOnly = false;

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

        //- Whether it delivers the flux of its prescribed state outright
        bool nozzle = false;

        condition<scalar> rho, p;
        condition<vector> U;
        std::vector<condition<scalar>> tracers;

        //- Whether any of rho, U and p may be prescribed
        bool prescribes() const
        {
            return rho.holds(true) || U.holds(true) || p.holds(true);
        }

        //- Whether all three always are
        bool prescribesAll() const
        {
            return rho.holds(false) && U.holds(false) && p.holds(false);
        }
    };

    //- Stops at a condition that cannot be honoured
    explicit rhdPatchConditions(rhdFields& fields);

    const patch& operator[](label patchi) const { return patches_[patchi]; }

    //- By patch
    boolList reflecting() const;

    //- By patch: whether a profile gives any of its values
    boolList profiled() const;

    //- Whether a patch field may look at the cells' values
    bool needsCells() const { return needsCells_; }

    //- Whether a patch may bring in velocity along a direction of the mesh, at
    //  the points of a face rule of this degree
    bool mayDrive(const vector& direction, const rhdGeometry& geometry,
                  label degree) const;

    //- Evaluate the varying patch fields at a time
    void evaluate(scalar t);

    //- The same, but return the first failure instead of stopping. After a
    //  trial, the run may go back to an earlier time.
    std::string tryToEvaluate(scalar t, bool trial = false);

    //- Bring all but the varying patch fields up to date with the cells
    void correctOthers();

private:
    rhdFields& fields_;
    const fvMesh& mesh_;
    std::vector<patch> patches_;
    bool needsCells_ = false;
    bool varying_ = false;

    template<class Type>
    condition<Type> classify(fvPatchField<Type>& field, patch& whole);

    void classify(label patchi);
    void findNozzles();

    template<class Action>
    void forEachVarying(const Action& action);
};

} // namespace Foam
