// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdProperties.H"

#include "surfaceFields.H"
#include "volFields.H"

namespace Foam
{

//- The fields of a time directory: primitives with their boundary conditions,
//  and the conserved cell averages, which are the state
class rhdFields
{
public:
    enum class purpose
    {
        //- Read and check the state
        resume,

        //- The same, but D, m and E win where the primitives disagree
        keepConserved,

        //- Read only the boundary conditions: every cell is about to be set
        overwrite
    };

    rhdFields(const fvMesh& mesh, const rhdProperties& properties,
              purpose why = purpose::resume);

    const fvMesh& mesh() const { return mesh_; }
    const rhdGas& gas() const { return gas_; }

    //- The start time's uniform/rhdState; empty if there is none
    const dictionary& stored() const { return stored_; }

    volScalarField& rho() { return *rho_; }
    volVectorField& U() { return *U_; }
    volScalarField& p() { return *p_; }
    volScalarField& tracer(label k) { return tracers_[k]; }
    surfaceScalarField& phi() { return *phi_; }
    label nTracers() const { return tracers_.size(); }

    rhdPrimitive primitive(label celli) const
    {
        return {(*rho_)[celli], (*U_)[celli], (*p_)[celli]};
    }

    rhdConserved conserved(label celli) const
    {
        return {(*D_)[celli], (*m_)[celli], (*E_)[celli]};
    }

    //- D times tracer k
    scalar tracerDensity(label k, label celli) const
    {
        return tracerDensities_[k][celli];
    }

    //- Set a cell from an admissible state
    void set(label celli, const rhdConserved& state);

    //- The same, when its primitives and Lorentz factor are known
    void set(label celli, const rhdConserved& state, const rhdPrimitive& known,
             scalar lorentzFactor);

    //- Set D times tracer k, after the cell's state
    void setTracerDensity(label k, label celli, scalar value);

    //- Bring the patch values up to date with the cells. For those that read
    //  it, phi on the patches becomes the flux of the cells beside them.
    void correctBoundaryConditions();

    //- Write every field at the current time. Stops if one is not whole.
    void write() const;

private:
    const fvMesh& mesh_;
    rhdGas gas_;
    dictionary stored_;
    autoPtr<volScalarField> rho_;
    autoPtr<volVectorField> U_;
    autoPtr<volScalarField> p_;
    autoPtr<volScalarField> D_;
    autoPtr<volVectorField> m_;
    autoPtr<volScalarField> E_;
    autoPtr<volScalarField> lorentzFactor_;
    PtrList<volScalarField> tracers_;
    PtrList<volScalarField> tracerDensities_;

    //- The flux of D
    autoPtr<surfaceScalarField> phi_;

    bool agrees(label celli, scalar tolerance) const;
    void takeConserved();
    void reconcile(bool haveConserved, scalar tolerance);
    void reconcileTracer(label k, scalar tolerance);
};

} // namespace Foam
