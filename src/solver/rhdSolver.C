// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdMonitor.H"
#include "solver/rhdSolver.H"
#include "solver/rhdTimeControl.H"
#include "fields/rhdTimeDirectory.H"

#include "zeroGradientFvPatchField.H"

namespace Foam
{

struct rhdSolver::parts
{
    Time& time;
    const fvMesh& mesh;
    const rhdProperties& properties;
    rhdGeometry geometry;
    rhdScheme scheme;
    rhdFields fields;
    rhdTimeControl control;
    rhdResidual residual;
    rhdStepper stepper;
    volScalarField theta;

    parts(Time& runTime, const fvMesh& onMesh)
        : time(runTime), mesh(onMesh), properties(rhdProperties::New(mesh)),
          geometry(mesh, properties),
          scheme(static_cast<const fvSchemes&>(mesh),
                 static_cast<const fvSolution&>(mesh), properties.gas(),
                 geometry.extent()),
          fields(mesh, properties), control(time, fields.stored()),
          residual(geometry, scheme, fields),
          stepper(geometry, scheme, residual, properties.gas().c()),
          theta(IOobject("limiterTheta", time.timeName(), mesh), mesh,
                dimensionedScalar("one", dimless, 1),
                zeroGradientFvPatchField<scalar>::typeName)
    {
        findTracerBounds();
    }

    //- The cells' range, and an earlier run's bounds where they still hold
    void findTracerBounds()
    {
        forAll(properties.tracers(), k)
        {
            const scalarField& s = fields.tracer(k).primitiveField();
            rhd::Range range{gMin(s), gMax(s)};
            const scalar noise = 1e-9 * max(mag(range.low), mag(range.high));
            const dictionary bounds =
                fields.stored().subOrEmptyDict("tracerBounds");
            if (bounds.found(properties.tracers()[k]))
            {
                // As a Pair, later OpenFOAMs would look for raw bytes in a
                // binary file. The numbers are text in any format.
                ITstream& text = bounds.lookup(properties.tracers()[k]);
                rhd::Range earlier{};
                text.readBegin("tracerBounds");
                text >> earlier.low >> earlier.high;
                text.readEnd("tracerBounds");
                if (earlier.low <= range.low + noise
                    && earlier.high >= range.high - noise)
                {
                    range = earlier;
                }
            }
            residual.tracerBounds().push_back(range);
        }
    }

    //- Bring OpenFOAM's fields up to date with the solver's state
    void publish()
    {
        stepper.save(fields);
        fields.correctBoundaryConditions();
        forAll(theta, celli)
        {
            theta[celli] = residual.theta(residual.cells().slotOf[celli]);
        }
        theta.correctBoundaryConditions();
    }

    //- Write the fields between the two versions of uniform/rhdState. Only then
    //  may OpenFOAM purge earlier times.
    void write()
    {
        // A dictionary holds its numbers as text
        const unsigned digits = IOstream::defaultPrecision(
            std::numeric_limits<scalar>::max_digits10);
        dictionary state, bounds;
        control.store(state);
        forAll(properties.tracers(), k)
        {
            const rhd::Range& range = residual.tracerBounds()[k];
            bounds.set(properties.tracers()[k],
                       Pair<scalar>(range.low, range.high));
        }
        state.set("tracerBounds", bounds);
        IOstream::defaultPrecision(digits);

        rhdTimeDirectory::writeState(mesh, state, false);
        fields.write();
        rhdTimeDirectory::writeState(mesh, state, true);
        if (!returnReduce(time.writeNow(), andOp<bool>()))
        {
            FatalErrorInFunction << "Could not write the rest of time "
                                 << time.timeName()
                                 << ". The disk is full: make room and restart."
                                 << exit(FatalError);
        }
        Info << "Wrote time " << time.timeName() << endl;
    }

    void step(rhdMonitor& monitor)
    {
        control.tick();
        stepper.advance(time.value(), control.maxCo());
        monitor.record(stepper.status());
        if (time.writeTime() || !time.functionObjects().empty()
            || residual.conditions().needsCells())
        {
            publish();
        }
        if (time.writeTime())
        {
            write();

            // Scaling by c rounds. Go on from what a restart would read.
            if (properties.gas().c() != 1)
            {
                stepper.load(fields, time.value());
            }
        }
    }

    //- Stop all ranks, with the message of one that has it
    static void stop(const rhdStepper::boundaryFault& fault, const string& note)
    {
        string message = fault.message;
        reduce(message, [](const string& a, const string& b)
               { return a.empty() ? b : a; });
        FatalErrorInFunction << message.c_str() << note.c_str()
                             << exit(FatalError);
    }
};

rhdSolver::rhdSolver(Time& time, const fvMesh& mesh)
{
    parts_ = std::make_unique<parts>(time, mesh);
    try
    {
        parts_->stepper.load(parts_->fields, time.value());
    }
    catch (const rhdStepper::boundaryFault& fault)
    {
        parts::stop(fault, "");
    }
    parts_->publish();
}

rhdSolver::~rhdSolver() = default;

void rhdSolver::run()
{
    parts& p = *parts_;
    p.control.setDeltaT(p.stepper.courantRate());
    Info << nl << "Starting time loop" << nl << endl;
    rhdMonitor monitor(p.time, p.stepper.status(), p.mesh.nCells());
    scalar written = p.time.value();
    try
    {
        // run() reads controlDict again, and needs the coming step to tell
        // whether there is one
        while (p.time.run())
        {
            p.control.setDeltaT(p.stepper.courantRate());
            p.step(monitor);
            written = p.time.writeTime() ? p.time.value() : written;
            p.control.setDeltaT(p.stepper.courantRate());
        }
    }
    catch (const rhdStepper::boundaryFault& fault)
    {
        p.time.setTime(p.stepper.time(), p.time.timeIndex());
        if (p.stepper.time() != written)
        {
            p.publish();
            p.write();
        }
        parts::stop(fault, "\nThe last good state is in time "
                               + p.time.timeName() + '.');
    }
    if (written != p.time.value())
    {
        Info << "The last state was not written: time " << p.time.timeName()
             << " is not a write time of system/controlDict" << endl;
    }
    monitor.finish(p.stepper.status());
}

} // namespace Foam
