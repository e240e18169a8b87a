// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdClearance.H"
#include "input/rhdAttempt.H"

#include "triPointRef.H"

namespace Foam
{
namespace
{

//- Of a cell's size: a gap below this is rounding
constexpr scalar rounding = 1e-7;

scalar distanceTo(const rhdFacet& facet, const point& x)
{
    const std::vector<point>& p = facet.vertices;
    scalar least = mag(p[0] - x);
    if (p.size() == 2)
    {
        const vector edge = p[1] - p[0];
        const scalar along = ((x - p[0]) & edge) / (magSqr(edge) + VSMALL);
        least = mag(p[0] + min(max(along, 0.0), 1.0) * edge - x);
    }
    for (size_t i = 2; i < p.size(); ++i)
    {
        least =
            min(least,
                triPointRef(p[0], p[i - 1], p[i]).nearestPoint(x).distance());
    }
    return least;
}

scalar distanceTo(const rhdGeometry& geometry, label celli, const point& x)
{
    rhdShape shape;
    geometry.shape(celli, shape);
    bool inside = true;
    scalar least = VGREAT;
    for (const rhdFacet& facet : shape.facets)
    {
        const scalar ahead = geometry.area(facet) & (x - facet.centre);
        inside = inside && (facet.outward ? ahead : -ahead) <= 0;
        least = min(least, distanceTo(facet, x));
    }
    return inside ? 0 : least;
}

//- A cell that comes within `radius` of a solver point, or -1
label cellNear(const rhdGeometry& geometry, const point& x, scalar radius)
{
    const polyMesh& mesh = geometry.mesh();
    for (label celli = 0; celli < mesh.nCells(); ++celli)
    {
        boundBox box(boundBox::invertedBox);
        for (const label facei : mesh.cells()[celli])
        {
            for (const label pointi : mesh.faces()[facei])
            {
                box.add(geometry.project(mesh.points()[pointi]));
            }
        }
        const scalar reach = radius + rounding * box.mag();
        if (mag(box.nearest(x) - x) <= reach
            && distanceTo(geometry, celli, x) <= reach)
        {
            return celli;
        }
    }
    return -1;
}

void checkMetric(const rhdGeometry& geometry)
{
    // Weights are their fifth and sixth powers
    constexpr scalar least = 1e-12;

    const rhdInput::withoutTraps held;
    for (const point& x : geometry.mesh().points())
    {
        const auto [lapse, factor] = geometry.metric(geometry.project(x));
        if (!(min(lapse, factor) > least && max(lapse, factor) < 1 / least))
        {
            FatalErrorInFunction
                << "In constant/rhdProperties, 'gravity' gives the lapse "
                << lapse << " and the conformal factor " << factor << " at "
                << x << ". Both must lie between 1e-12 and 1e12, and the lapse "
                << "falls to 0 at a horizon. Keep the mesh outside it, and "
                << "check the units of 'gravity' against c."
                << exit(FatalError);
        }
    }
}

} // namespace

void rhdCheckClearance(const rhdGeometry& geometry)
{
    const polyMesh& mesh = geometry.mesh();
    if (const auto& polar = geometry.polar())
    {
        if (const label celli = cellNear(geometry, polar->centre(), 0);
            celli >= 0)
        {
            FatalErrorInFunction
                << "In constant/rhdProperties, the point of 'radialAbout' is "
                << "in or on cell " << celli << " at "
                << mesh.cellCentres()[celli] << ", and has no radial "
                << "direction. Start the mesh at a small radius from it."
                << exit(FatalError);
        }
    }
    if (!geometry.gravity())
    {
        return;
    }
    if (const auto hole = geometry.gravity()->blackHole())
    {
        if (const label celli = cellNear(
                geometry, geometry.project(hole->centre), hole->radius);
            celli >= 0)
        {
            FatalErrorInFunction
                << "Cell " << celli << " at " << mesh.cellCentres()[celli]
                << " touches the horizon of 'gravity' in "
                << "constant/rhdProperties, which lies GM/(2 c^2) = "
                << hole->radius << " from its centre. Cut a hole of twice that "
                << "radius or more in the mesh, with 'zeroGradient' on it."
                << exit(FatalError);
        }
    }
    checkMetric(geometry);
}

} // namespace Foam
