// SPDX-License-Identifier: GPL-3.0-or-later

#include "fields/rhdFields.H"
#include "fields/rhdFieldIO.H"
#include "fields/rhdTimeDirectory.H"

namespace Foam
{
namespace
{

bool close(scalar a, scalar b, scalar tolerance)
{
    return std::isfinite(a) && mag(a - b) <= tolerance;
}

} // namespace

rhdFields::rhdFields(const fvMesh& mesh, const rhdProperties& properties,
                     purpose why)
    : mesh_(mesh), gas_(properties.gas()),
      tracers_(properties.tracers().size()), tracerDensities_(tracers_.size())
{
    using namespace rhdFieldIO;
    const bool resume = why != purpose::overwrite;
    if (resume)
    {
        stored_ = rhdTimeDirectory::readState(mesh);
    }

    rho_ = read<scalar>(mesh, "rho", dimDensity, false);
    U_ = read<vector>(mesh, "U", dimVelocity, false);
    p_ = read<scalar>(mesh, "p", dimPressure, false);

    // One or two of the three is a time with a piece missing, which read()
    // reports
    const bool haveConserved =
        resume && (exists(mesh, "D") || exists(mesh, "m") || exists(mesh, "E"));
    const auto scalarField = haveConserved ? read<scalar> : create<scalar>;
    const auto vectorField = haveConserved ? read<vector> : create<vector>;
    D_ = scalarField(mesh, "D", dimDensity, true);
    m_ = vectorField(mesh, "m", dimDensity * dimVelocity, true);
    E_ = scalarField(mesh, "E", dimPressure, true);
    lorentzFactor_ = create<scalar>(mesh, "lorentzFactor", dimless, false);

    forAll(tracers_, k)
    {
        const word& name = properties.tracers()[k];
        const word density = "D_" + name;
        const auto densityField =
            resume && exists(mesh, density) ? read<scalar> : create<scalar>;
        tracers_.set(k, read<scalar>(mesh, name, dimless, false).ptr());
        tracerDensities_.set(
            k, densityField(mesh, density, dimDensity, true).ptr());
    }

    phi_.reset(new surfaceScalarField(
        IOobject("phi", mesh.time().timeName(), mesh), mesh,
        dimensionedScalar("phi", dimMass / dimTime, 0)));
    phi_->setOriented();

    if (why == purpose::keepConserved)
    {
        takeConserved();
    }
    else if (resume)
    {
        // Other tools may have rewritten the primitives as controlDict stands
        const label now = rhdTimeDirectory::primitiveDigits(mesh);
        const label digits =
            min(now, stored_.getOrDefault<label>("primitiveDigits", now));
        const scalar tolerance = 0.51 * std::pow(10.0, 1 - digits);
        reconcile(haveConserved, tolerance);
        forAll(tracers_, k)
        {
            reconcileTracer(k, tolerance);
        }
    }
}

bool rhdFields::agrees(label celli, scalar tolerance) const
{
    const rhdConserved state = conserved(celli);
    if (!gas_.admissible(state))
    {
        return false;
    }
    const rhdPrimitive a = primitive(celli);
    const rhdPrimitive b = gas_.primitive(state);

    // Another machine or method rounds the recovery differently, by the
    // condition of each variable
    const scalar noise = 32 * rhd::ulp;
    const scalar gammaSqr = sqr(state.D / b.rho);
    bool same = close(a.rho, b.rho, (tolerance + noise * gammaSqr) * b.rho)
                && close(a.p, b.p, tolerance * b.p + noise * state.E);
    for (direction d = 0; d < 3; ++d)
    {
        same = same
               && close(a.U[d], b.U[d],
                        (tolerance + noise) * mag(b.U[d]) + 1e-100 * gas_.c());
    }
    return same;
}

void rhdFields::takeConserved()
{
    const word time = mesh_.time().timeName();
    wordList needed({"D"});
    for (const volScalarField& density : tracerDensities_)
    {
        needed.append(density.name());
    }
    for (const word& name : needed)
    {
        if (!rhdFieldIO::exists(mesh_, name))
        {
            FatalErrorInFunction
                << "Option -keepConserved needs " << time << '/' << name
                << ", which is missing. Map all fields, or leave the option "
                << "out to start from rho, U and p." << exit(FatalError);
        }
    }
    for (label celli = 0; celli < mesh_.nCells(); ++celli)
    {
        bool good = gas_.admissible(conserved(celli));
        forAll(tracers_, k)
        {
            good = good && std::isfinite(tracerDensity(k, celli));
        }
        if (!good)
        {
            FatalErrorInFunction
                << "In time " << time << ", the conserved fields of cell "
                << celli << " at " << mesh_.cellCentres()[celli]
                << " are those of no gas. Map them with 'writeFormat binary' "
                << "and '-mapMethod cellVolumeWeight', or leave out "
                << "-keepConserved." << exit(FatalError);
        }
        set(celli, conserved(celli));
        forAll(tracers_, k)
        {
            setTracerDensity(k, celli, tracerDensity(k, celli));
        }
    }
    Info << "Starting from D, m and E at time " << time
         << ", whatever rho, U and p say" << endl;
}

void rhdFields::reconcile(bool haveConserved, scalar tolerance)
{
    const word time = mesh_.time().timeName();
    label edited = 0;
    for (label celli = 0; celli < mesh_.nCells(); ++celli)
    {
        if (haveConserved && agrees(celli, tolerance))
        {
            set(celli, conserved(celli));
            continue;
        }
        const rhdPrimitive given = primitive(celli);
        const std::string fault = gas_.fault(given);
        if (!fault.empty())
        {
            FatalErrorInFunction << "In " << time << '/'
                                 << fault.substr(0, fault.find(' ')).c_str()
                                 << ", cell " << celli << " at "
                                 << mesh_.cellCentres()[celli] << ": "
                                 << fault.c_str() << exit(FatalError);
        }
        set(celli, gas_.conserved(given), given, gas_.lorentzFactor(given.U));
        ++edited;
    }
    reduce(edited, sumOp<label>());
    if (!haveConserved)
    {
        Info << "Starting from rho, U and p at time " << time << endl;
    }
    else if (edited == 0)
    {
        Info << "Starting from D, m and E at time " << time << endl;
    }
    else
    {
        Info << "At time " << time << ", rho, U or p disagree with D, m and E "
             << "in " << edited << " cells: the primitives win there." << nl
             << "    If nobody edited them, a tool such as reconstructPar has "
             << "rounded D, m and E; 'writeFormat binary' avoids that." << nl
             << "    After a conservative remap, 'rhdFoam -keepConserved' "
             << "keeps mass, momentum and energy." << endl;
    }
}

void rhdFields::reconcileTracer(label k, scalar tolerance)
{
    for (label celli = 0; celli < mesh_.nCells(); ++celli)
    {
        const scalar given = tracers_[k][celli];
        if (!std::isfinite(given))
        {
            FatalErrorInFunction
                << "In " << mesh_.time().timeName() << '/' << tracers_[k].name()
                << ", cell " << celli << " holds " << given
                << ". Give it a finite value." << exit(FatalError);
        }
        const scalar stored = tracerDensity(k, celli);
        const scalar D = (*D_)[celli];
        const bool same =
            close(stored, D * given,
                  D * ((tolerance + 4 * rhd::ulp) * mag(given) + 1e-290));
        setTracerDensity(k, celli, same ? stored : D * given);
    }
}

void rhdFields::set(label celli, const rhdConserved& state)
{
    const rhdPrimitive known = gas_.primitive(state);
    set(celli, state, known, state.D / known.rho);
}

void rhdFields::set(label celli, const rhdConserved& state,
                    const rhdPrimitive& known, scalar lorentzFactor)
{
    (*rho_)[celli] = known.rho;
    (*U_)[celli] = known.U;
    (*p_)[celli] = known.p;
    (*D_)[celli] = state.D;
    (*m_)[celli] = state.m;
    (*E_)[celli] = state.E;
    (*lorentzFactor_)[celli] = lorentzFactor;
}

void rhdFields::setTracerDensity(label k, label celli, scalar value)
{
    tracerDensities_[k][celli] = value;
    tracers_[k][celli] = value / (*D_)[celli];
}

void rhdFields::correctBoundaryConditions()
{
    forAll(mesh_.boundary(), patchi)
    {
        const fvPatch& patch = mesh_.boundary()[patchi];
        forAll(patch, i)
        {
            const rhdConserved state = conserved(patch.faceCells()[i]);
            phi_->boundaryFieldRef()[patchi][i] =
                state.D * ((*U_)[patch.faceCells()[i]] & patch.Sf()[i]);
        }
    }
    rho_->correctBoundaryConditions();
    U_->correctBoundaryConditions();
    p_->correctBoundaryConditions();
    for (volScalarField& tracer : tracers_)
    {
        tracer.correctBoundaryConditions();
    }

    forAll(mesh_.boundary(), patchi)
    {
        forAll(mesh_.boundary()[patchi], i)
        {
            rhdPrimitive face{rho_->boundaryField()[patchi][i],
                              U_->boundaryField()[patchi][i],
                              p_->boundaryField()[patchi][i]};

            // These values are only shown. The solver reports a bad patch.
            rhdConserved state =
                conserved(mesh_.boundary()[patchi].faceCells()[i]);
            if (gas_.fault(face).empty())
            {
                state = gas_.conserved(face);
            }
            else
            {
                face = gas_.primitive(state);
            }
            D_->boundaryFieldRef()[patchi][i] = state.D;
            m_->boundaryFieldRef()[patchi][i] = state.m;
            E_->boundaryFieldRef()[patchi][i] = state.E;
            lorentzFactor_->boundaryFieldRef()[patchi][i] = state.D / face.rho;
            forAll(tracers_, k)
            {
                tracerDensities_[k].boundaryFieldRef()[patchi][i] =
                    state.D * tracers_[k].boundaryField()[patchi][i];
            }
        }
    }
}

void rhdFields::write() const
{
    for (const regIOobject* field : std::initializer_list<const regIOobject*>{
             &*rho_, &*U_, &*p_, &*D_, &*m_, &*E_, &*lorentzFactor_})
    {
        rhdTimeDirectory::write(*field);
    }
    forAll(tracers_, k)
    {
        rhdTimeDirectory::write(tracers_[k]);
        rhdTimeDirectory::write(tracerDensities_[k]);
    }
}

} // namespace Foam
