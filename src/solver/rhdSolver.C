// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdSolver.H"
#include "solver/rhdAdapter.H"
#include "solver/rhdGuard.H"
#include "solver/rhdMonitor.H"
#include "solver/rhdOutput.H"
#include "solver/rhdStepper.H"
#include "solver/rhdTimeControl.H"
#include "solver/rhdTracerBounds.H"
#include "fields/rhdFieldEdits.H"

#include "cpuTime.H"
#include "zeroGradientFvPatchField.H"

namespace Foam
{

struct rhdSolver::parts
{
    Time& time;
    const fvMesh& mesh;
    const rhdProperties& properties;
    rhdScheme scheme;
    rhdFields fields;
    rhdFieldEdits edits;
    rhdTimeControl control;
    std::unique_ptr<rhdDiscretisation> space;
    rhdStepper stepper;
    volScalarField theta;

    //- Set in a run with refinement
    std::optional<rhdAdapter> adapter;

    //- Whether the fields hold the state
    bool published = false;

    parts(Time& runTime, const fvMesh& onMesh, rhdFields::purpose why)
        : time(runTime), mesh(onMesh), properties(rhdProperties::New(mesh)),
          scheme(static_cast<const fvSchemes&>(mesh),
                 static_cast<const fvSolution&>(mesh), properties.gas(),
                 rhdGeometry(mesh, properties).extent(),
                 rhdRefinementRules::read(mesh).has_value()),
          fields(mesh, properties, why), edits(fields),
          control(time, fields.stored()),
          stepper(scheme, properties.gas().c(), time.value(),
                  rhdTracerBounds::atStart(fields)),
          theta(IOobject("limiterTheta", time.timeName(), mesh), mesh,
                dimensionedScalar("one", dimless, 1),
                zeroGradientFvPatchField<scalar>::typeName)
    {
    }

    //- Build all that depends on the mesh, and go on from the fields
    void discretise(rhdDiscretisation::use why)
    {
        space.reset();
        space = std::make_unique<rhdDiscretisation>(scheme, fields, why);
        stepper.load(*space);
    }

    rhdDiscretisation::use firstUse() const
    {
        return adapter ? rhdDiscretisation::use::firstOfMany
                       : rhdDiscretisation::use::fixedMesh;
    }

    //- Adapt the mesh if the step just chosen needs that, and choose it again
    void adaptIfDue()
    {
        const scalar dt = time.deltaTValue();
        if (adapter->due(time.value(), dt))
        {
            const cpuTime clock;
            published = false;
            publish();
            if (adapter->adapt(time.value(), max(dt, control.usualDeltaT()),
                               fields, space))
            {
                stepper.load(*space);
            }
            adapter->charge(clock.elapsedCpuTime());
        }
        control.setDeltaT(stepper.courantRate(),
                          adapter->longestStep(time.value()));
    }

    void publish()
    {
        if (!std::exchange(published, true))
        {
            space->publish(theta);
        }
    }

    void store(dictionary& state)
    {
        publish();
        control.store(state);
        rhdTracerBounds::store(stepper.tracerBounds(), properties.tracers(),
                               state);
        if (adapter)
        {
            adapter->store(state);
        }
    }

    //- Whether a debug switch asks for that after this step
    bool rebuildIsDue() const
    {
        const dictionary* switches =
            time.controlDict().findDict("DebugSwitches");
        const label interval =
            switches ? switches->getOrDefault<label>("rhdRebuild", 0) : 0;
        return interval > 0 && time.timeIndex() % interval == 0;
    }

    //- Run what the user's controlDict may cause to fail
    void guard(bool mayFail, const std::function<void()>& action) const
    {
        if (!mayFail)
        {
            action();
        }
        else if (auto message = rhdGuard::failureOf(action); !message.empty())
        {
            throw rhdStepper::failure{message};
        }
    }

    //- Take over what function objects have done to the fields
    bool adoptEdits()
    {
        bool edited = false;
        guard(true, [&] { edited = edits.adopt(); });
        if (!returnReduce(edited, orOp<bool>()))
        {
            return false;
        }
        edits.noteOnce();
        rhdTracerBounds::widen(stepper.tracerBounds(), fields);
        return true;
    }

    //- Run the function objects, read controlDict again, and choose the next
    //  step. Returns whether there is one.
    bool prepareStep(const rhdOutput& output)
    {
        const bool atStart = stepper.status().nSteps == 0;
        const bool watched = !atStart && !time.functionObjects().empty();
        const bool mayFail = atStart || watched || time.runTimeModifiable();
        if (watched)
        {
            edits.remember();
        }
        bool running = false;
        guard(mayFail, [&] { running = control.run(); });
        if (!running)
        {
            return false;
        }

        // Scaling by c rounds, as does turning the momenta, and a patch may
        // remember its last values. Go on from what a restart would read.
        const bool asRestart =
            !atStart && output.written()
            && (properties.gas().c() != 1 || space->geometry().polar()
                || space->conditions().needsCells());
        if ((watched && adoptEdits()) || asRestart)
        {
            stepper.load(*space);
        }
        guard(mayFail, [&] { control.setDeltaT(stepper.courantRate()); });
        if (adapter)
        {
            adaptIfDue();
        }
        return true;
    }

    void step(rhdMonitor& monitor, rhdOutput& output)
    {
        output.setReady(false);
        published = false;
        control.tick();
        stepper.advance(time.value(), control.maxCo());
        if (rebuildIsDue())
        {
            space->save();
            discretise(firstUse());
        }
        monitor.record(stepper.status());
        output.setReady(true);
        if (time.writeTime() || !time.functionObjects().empty())
        {
            control.nameApartFrom(output.lastName());
            publish();
        }
        if (time.writeTime())
        {
            output.writeTime(time);
        }
    }

    //- Write the state that a failed run has reached. Returns its time's name.
    word rescue(rhdOutput& output)
    {
        time.setTime(stepper.time(), time.timeIndex());
        if (!output.written())
        {
            space->save();
            space->conditions().tryToEvaluate(stepper.time());
            control.nameApartFrom(output.lastName());
            published = false;
            output.writeTime(time);
        }
        return output.lastName();
    }
};

rhdSolver::rhdSolver(Time& time, const fvMesh& mesh, bool keepConserved)
    : parts_(std::make_unique<parts>(time, mesh,
                                     keepConserved
                                         ? rhdFields::purpose::keepConserved
                                         : rhdFields::purpose::resume))
{
    if (auto refinement =
            functionObject::postProcess ? nullptr : rhdRefinement::New(mesh))
    {
        parts_->adapter.emplace(std::move(refinement), parts_->fields.stored());
    }
    try
    {
        parts_->discretise(parts_->firstUse());
    }
    catch (const rhdStepper::failure& failure)
    {
        FatalErrorInFunction << failure.message.c_str() << exit(FatalError);
    }
    parts_->publish();
}

rhdSolver::~rhdSolver() = default;

void rhdSolver::run()
{
    parts& p = *parts_;
    Info << nl << "Starting time loop" << nl << endl;
    rhdMonitor monitor(p.mesh, p.stepper.status());
    rhdOutput output(
        p.fields, [&](dictionary& state) { p.store(state); },
        [&] { p.adapter ? p.adapter->writeMesh() : void(); });
    try
    {
        while (p.prepareStep(output))
        {
            p.step(monitor, output);
        }
    }
    catch (const rhdStepper::failure& failure)
    {
        const word saved = p.rescue(output);
        FatalErrorInFunction << failure.message.c_str()
                             << "\nThe last good state is in time " << saved
                             << '.' << exit(FatalError);
    }
    if (!output.written())
    {
        Info << "The last state was not written: time " << p.time.timeName()
             << " is not a write time of system/controlDict" << endl;
    }
    monitor.finish(p.stepper.status());
    if (p.adapter)
    {
        p.adapter->report();
    }
}

} // namespace Foam
