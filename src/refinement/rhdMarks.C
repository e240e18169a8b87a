// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdMarks.H"

namespace Foam
{
namespace
{

//- Keep in each cell the largest of jump(own, behind) across its faces.
//  `outside` is by boundary face.
template<class Value, class Jump>
void acrossFaces(const polyMesh& mesh, const UList<Value>& inside,
                 const UList<Value>& outside, const Jump& jump,
                 scalarField& largest)
{
    const labelList &owner = mesh.faceOwner(),
                    &neighbour = mesh.faceNeighbour();
    forAll(neighbour, facei)
    {
        const label a = owner[facei], b = neighbour[facei];
        const scalar size = jump(inside[a], inside[b]);
        largest[a] = max(largest[a], size);
        largest[b] = max(largest[b], size);
    }
    forAll(outside, b)
    {
        const label a = owner[neighbour.size() + b];
        largest[a] = max(largest[a], jump(inside[a], outside[b]));
    }
}

//- Of the four-velocity, over its size and that of sound
void ofVelocity(rhdFields& fields, const rhdFrame& frame,
                const rhdCoupledFaces& coupled, scalarField& largest)
{
    struct motion
    {
        vector u;
        scalar sound;
    };
    const fvMesh& mesh = fields.mesh();
    const scalarField& W = mesh.lookupObject<volScalarField>("lorentzFactor");
    List<motion> inside(mesh.nCells()), outside(mesh.nBoundaryFaces());
    vectorField u(inside.size());
    scalarField sound(inside.size());
    forAll(inside, i)
    {
        u[i] = frame.toSolver(W[i] * fields.U()[i]);
        sound[i] = fields.gas().soundSpeed(fields.rho()[i], fields.p()[i]);
        inside[i] = {u[i], sound[i]};
    }
    const auto behind = [&](direction d)
    { return coupled.behind(u.component(d)()); };
    const scalarList x = behind(0), y = behind(1), z = behind(2),
                     sounds = coupled.behind(sound);
    forAll(outside, b)
    {
        outside[b] = {coupled[mesh.nInternalFaces() + b].transform.R
                          & vector(x[b], y[b], z[b]),
                      sounds[b]};
    }
    const auto jump = [](const motion& a, const motion& b) {
        return mag(a.u - b.u)
               / (min(mag(a.u), mag(b.u)) + max(a.sound, b.sound));
    };
    acrossFaces(mesh, inside, outside, jump, largest);
}

void ofScalar(const volScalarField& q, const rhdCoupledFaces& coupled,
              scalarField& largest)
{
    const fvMesh& mesh = q.mesh();
    scalarList outside = coupled.behind(q);
    for (const fvPatchScalarField& patch : q.boundaryField())
    {
        if (patch.fixesValue())
        {
            std::copy(patch.begin(), patch.end(),
                      outside.begin() + patch.patch().patch().offset());
        }
    }

    // A tracer may be 0, and is measured by its largest size
    const bool tracer = rhdProperties::New(mesh).tracers().found(q.name());
    const scalar unit = max(gMax(mag(q.primitiveField())), 1e-100);
    const auto jump = [&](scalar a, scalar b)
    { return mag(a - b) / (tracer ? unit : max(min(a, b), 1e-6 * max(a, b))); };
    acrossFaces<scalar>(mesh, q, outside, jump, largest);
}

//- The most by which a neighbour's value misses the cell's best plane
scalar bendOf(const std::vector<double>& q, const rhdCellGraph& graph,
              label celli)
{
    // It stands in for directions without neighbours
    constexpr scalar stiffness = 1e-6;

    static thread_local std::vector<std::pair<vector, scalar>> changes;
    changes.clear();
    const rhdCellGraph::node& own = graph[celli];
    symmTensor normal = stiffness * symmTensor::I;
    vector sum(Zero);
    for (size_t i = own.firstLink; i < own.endLink; ++i)
    {
        const rhdCellGraph::link& link = graph.linkAt(i);
        if (link.kind > rhdCellGraph::linkKind::symmetry)
        {
            continue;
        }
        const label other = graph.nodeOf(link.cell);
        vector arm =
            graph.placement(link)(graph[other].centroid) - own.centroid;
        arm.y() = graph.polar() ? std::remainder(arm.y(), 2 * M_PI) : arm.y();
        arm /= own.size;
        changes.emplace_back(arm, q[other] - q[celli]);
        const scalar weight = 1 / (magSqr(arm) + sqr(stiffness));
        normal += weight * sqr(arm);
        sum += weight * changes.back().second * arm;
    }
    const vector slope = inv(normal, det(normal)) & sum;
    scalar most = 0;
    for (const auto& [arm, change] : changes)
    {
        most = max(most, mag(change - (slope & arm)));
    }
    return most;
}

} // namespace

void rhdDiscountSlopes(const scalarField& q, const rhdCellGraph& graph,
                       scalar threshold, scalarField& jumps)
{
    // The share of a slope's jump that counts
    constexpr scalar share = 0.25;

    // A step misses the plane by half its height, and the edge of a fan by less
    constexpr scalar ofBend = 4;

    constexpr scalar negligible = 0.01;

    std::vector<double> logs(q.size());
    std::transform(q.begin(), q.end(), logs.begin(),
                   [](scalar x) { return std::log(x); });
    graph.fetch(logs, 1);
    forAll(jumps, celli)
    {
        if (jumps[celli] < negligible * threshold
            || share * jumps[celli] > threshold)
        {
            continue;
        }

        // Below the threshold a bend counts by its root, which doubles with the
        // cell as a jump does
        const scalar bend = ofBend * bendOf(logs, graph, celli);
        jumps[celli] =
            max(share * jumps[celli],
                min(jumps[celli], std::sqrt(bend * max(bend, threshold))));
    }
}

scalarField rhdJumps(rhdFields& fields, const rhdFrame& frame,
                     const rhdCoupledFaces& coupled, const wordList& names)
{
    const fvMesh& mesh = fields.mesh();
    scalarField largest(mesh.nCells(), 0);
    for (const word& name : names)
    {
        name == "U" ? ofVelocity(fields, frame, coupled, largest)
                    : ofScalar(mesh.lookupObject<volScalarField>(name), coupled,
                               largest);
    }
    return largest;
}

scalarField rhdSignalSpeeds(rhdFields& fields)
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

} // namespace Foam
