// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdMarks.H"

#include "cyclicPolyPatch.H"

namespace Foam::rhdMarks
{
namespace
{

//- Keep in both cells of each face the largest of jump(a, b, turning of b)
template<class Jump>
void acrossFaces(const polyMesh& mesh, const Jump& jump, scalarField& largest)
{
    const auto note = [&](label a, label b, const tensor* turning)
    {
        const scalar size = jump(a, b, turning);
        largest[a] = max(largest[a], size);
        largest[b] = max(largest[b], size);
    };
    forAll(mesh.faceNeighbour(), facei)
    {
        note(mesh.faceOwner()[facei], mesh.faceNeighbour()[facei], nullptr);
    }
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        const auto* cyclic = dynamic_cast<const cyclicPolyPatch*>(&patch);
        for (label i = 0; cyclic && i < patch.size(); ++i)
        {
            note(patch.faceCells()[i], cyclic->neighbPatch().faceCells()[i],
                 cyclic->parallel() ? nullptr : &cyclic->forwardT()[0]);
        }
    }
}

//- Of the four-velocity, over its size and that of sound
void ofVelocity(rhdFields& fields, scalarField& largest)
{
    const auto& W = fields.mesh().lookupObject<volScalarField>("lorentzFactor");
    const auto sound = [&](label i)
    { return fields.gas().soundSpeed(fields.rho()[i], fields.p()[i]); };
    const auto jump = [&](label a, label b, const tensor* turning)
    {
        const vector u = W[a] * fields.U()[a], v = W[b] * fields.U()[b];
        return mag(u - (turning ? *turning & v : v))
               / (min(mag(u), mag(v)) + max(sound(a), sound(b)));
    };
    acrossFaces(fields.mesh(), jump, largest);
}

} // namespace

scalarField jumps(rhdFields& fields, const wordList& names)
{
    const fvMesh& mesh = fields.mesh();
    scalarField largest(mesh.nCells(), 0);
    for (const word& name : names)
    {
        if (name == "U")
        {
            ofVelocity(fields, largest);
            continue;
        }
        const auto& q = mesh.lookupObject<volScalarField>(name);

        // A tracer may be 0, and is measured by its largest size
        const bool tracer = rhdProperties::New(mesh).tracers().found(name);
        const scalar unit = max(max(mag(q.primitiveField())), 1e-100);
        const auto between = [&](scalar a, scalar b) {
            return mag(a - b)
                   / (tracer ? unit : max(min(a, b), 1e-6 * max(a, b)));
        };
        const auto jump = [&](label a, label b, const tensor*)
        { return between(q[a], q[b]); };
        acrossFaces(mesh, jump, largest);
        for (const fvPatchScalarField& patch : q.boundaryField())
        {
            for (label i = 0; patch.fixesValue() && i < patch.size(); ++i)
            {
                const label celli = patch.patch().faceCells()[i];
                largest[celli] =
                    max(largest[celli], between(q[celli], patch[i]));
            }
        }
    }
    return largest;
}

scalarField signalSpeeds(rhdFields& fields)
{
    constexpr scalar margin = 1.2;

    const rhdGas& gas = fields.gas();
    const auto fastest = [&](const rhdPrimitive& state)
    {
        const scalar flow = mag(state.U),
                     sound = gas.soundSpeed(state.rho, state.p);
        return min(margin * (flow + sound) / (1 + flow * sound / sqr(gas.c())),
                   gas.c());
    };
    scalarField speeds(fields.mesh().nCells());
    forAll(speeds, celli)
    {
        speeds[celli] = fastest(fields.primitive(celli));
    }
    for (const fvPatch& patch : fields.mesh().boundary())
    {
        const label at = patch.index();
        for (label i = 0;
             fields.p().boundaryField()[at].fixesValue() && i < patch.size();
             ++i)
        {
            const rhdPrimitive inflow{fields.rho().boundaryField()[at][i],
                                      fields.U().boundaryField()[at][i],
                                      fields.p().boundaryField()[at][i]};
            scalar& speed = speeds[patch.faceCells()[i]];
            speed =
                gas.fault(inflow).empty() ? max(speed, fastest(inflow)) : speed;
        }
    }
    return speeds;
}

} // namespace Foam::rhdMarks
