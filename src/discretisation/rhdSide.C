// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdSide.H"

namespace Foam
{

void rhdSide::set(const rhdFaceRule& how, const rhdFacet& facet)
{
    const rhdGeometry& geometry = how.geometry;
    left = facet.outward;
    mean.reset();
    rule.clear();
    if (geometry.onAxis(facet))
    {
        return;
    }
    const polyMesh& mesh = geometry.mesh();
    const bool internal = mesh.isInternalFace(facet.face);
    const bool outer = !internal && !how.coupled[facet.face].coupled();
    const bool means =
        how.means
        && !(outer && how.varying[mesh.boundaryMesh().whichPatch(facet.face)]);
    if (!internal && how.coupled[facet.face].cyclic)
    {
        rule = how.coupled[facet.face].rule;
        left = how.coupled[facet.face].master;
    }
    else if (!means || geometry.axisymmetric()
             || !(mean = rhdFaceMean::ofAffine(facet.vertices)))
    {
        geometry.facetRule(facet, how.degree, rule);
    }
    const scalar sense = outer && !left ? -1 : 1;
    left = left || outer;
    for (rhdSurfacePoint& q : rule)
    {
        q.S = geometry.toCarried(sense * q.S, q.x);
    }
    if (mean)
    {
        mean->centre.S *= sense;
    }
    else if (means)
    {
        mean = rhdFaceMean::of(rule, geometry.nDim());
    }
    if (mean)
    {
        rule.assign(1, mean->centre);
    }
}

} // namespace Foam
