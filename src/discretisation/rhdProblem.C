// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdProblem.H"

namespace Foam
{
namespace
{

//- Momentum along unsolved directions is carried only if there is or may be any
int countMomenta(const rhdGeometry& frame, const rhdFields& fields,
                 const rhdPatchConditions& conditions,
                 const rhdSources& sources, label degree)
{
    bool carried = false;
    for (label d = frame.nDim(); d < 3; ++d)
    {
        vector direction(Zero);
        direction[d] = 1;
        direction = frame.toMesh(direction);
        carried = carried || sources.push(d)
                  || conditions.mayDrive(direction, frame, degree);
        for (label celli = 0; !carried && celli < fields.mesh().nCells();
             ++celli)
        {
            carried = (fields.conserved(celli).m & direction) != 0;
        }
    }
    return returnReduce(carried, orOp<bool>()) ? 3 : frame.nDim();
}

rhd::Reconstructor reconstructor(const rhd::Records& records, int degree)
{
    const bool carried = records.nMomenta == 3;
    switch (records.nDim)
    {
    case 1:
        return carried ? rhd::reconstructorOfDegree<1, 3>(degree)
                       : rhd::reconstructorOfDegree<1, 1>(degree);
    case 2:
        return carried ? rhd::reconstructorOfDegree<2, 3>(degree)
                       : rhd::reconstructorOfDegree<2, 2>(degree);
    default:
        return rhd::reconstructorOfDegree<3, 3>(degree);
    }
}

} // namespace

rhdProblem::rhdProblem(const rhdScheme& chosen, rhdFields& onFields)
    : scheme(chosen), fields(onFields),
      geometry(fields.mesh(), rhdProperties::New(fields.mesh())),
      conditions(fields), sources(geometry, rhdProperties::New(fields.mesh())),
      records{
          int(geometry.nDim()),
          countMomenta(geometry, fields, conditions, sources, scheme.degree()),
          int(fields.nTracers()),
          scheme.flux->usesShockIndicator(),
          sources.exist(),
          geometry.polar().has_value(),
          geometry.gravity() != nullptr,
          scheme.faceMeans && geometry.nDim() > 1 && !geometry.polar()
              && !geometry.gravity()},
      units(geometry, fields.gas().c(), records.nMomenta),
      reconstruct(reconstructor(records, scheme.degree()))
{
    rhdShape shape;
    for (label celli = 0; geometry.polar() && celli < fields.mesh().nCells();
         ++celli)
    {
        geometry.shape(celli, shape);
        middles_.push_back(shape.middle());
    }
}

} // namespace Foam
