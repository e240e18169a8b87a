// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdFitMemory.H"
#include "discretisation/rhdProblem.H"
#include "discretisation/rhdSide.H"
#include "mesh/rhdCellFit.H"
#include "mesh/rhdStepLevels.H"

namespace Foam
{

//- What the levels are built from. Only a run with refinement keeps it.
struct rhdLayout
{
    const globalIndex numbering;
    const rhdCoupledFaces coupled;
    const rhdFaceRule faceRule;
    const rhdCellGraph graph;
    const rhdStepLevels levels;
    rhdCellFit fit;

    //- Set while the levels of a changing mesh are built
    std::optional<rhdFitMemory> memory;

    //- Collective
    explicit rhdLayout(const rhdProblem& problem)
        : rhdLayout(problem, problem.scheme, problem.records)
    {
    }

private:
    rhdLayout(const rhdProblem& p, const rhdScheme& scheme,
              const rhd::Records& records)
        : numbering(p.geometry.mesh().nCells()),
          coupled(p.geometry, numbering, scheme.degree()),
          faceRule{p.geometry, coupled, scheme.degree(), records.faceMeans,
                   p.conditions.profiled()},
          graph(p.geometry, numbering, coupled, p.conditions.reflecting(),
                scheme.fitDegree(),
                rhdCellFit::depth(records.nDim, scheme.fitDegree())),
          levels(p.geometry.mesh(), graph, coupled, scheme.subcycling),
          fit(graph, records.nDim, scheme.fitDegree(), scheme.weightedFit,
              {scheme.degree() > 0 && scheme.weno,
               scheme.degree() > 0 && (!scheme.weno || records.nTracers > 0),
               scheme.shortcuts})
    {
    }
};

} // namespace Foam
