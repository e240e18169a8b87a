// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdFrame.H"
#include "mesh/rhdQuadrature.H"
#include "mesh/rhdShape.H"

namespace Foam
{

//- Cells as shapes, and quadrature on them
class rhdGeometry : public rhdFrame
{
    const polyMesh& mesh_;

    //- By boundary face: whether it lies on an empty or wedge patch
    std::vector<bool> unsolved_;

    bool arcs_ = false;

    void findArcs();
    point corner(label pointi) const;

    bool unsolved(label facei) const
    {
        return facei >= mesh_.nInternalFaces()
               && unsolved_[facei - mesh_.nInternalFaces()];
    }

    void segment(label celli, rhdShape& shape) const;
    const face& outline(label celli, std::vector<point>& corners) const;
    void closeOnAxis(label celli, const face& front, const face& back,
                     std::vector<point>& corners) const;
    void matchSides(label celli, const face& front, rhdShape& shape) const;
    void polygon(label celli, rhdShape& shape) const;
    void polyhedron(label celli, rhdShape& shape) const;
    void markAxis(label celli, rhdShape& shape) const;
    void refuse(label celli) const;

public:
    rhdGeometry(const polyMesh& mesh, const dictionary& properties);

    const polyMesh& mesh() const { return mesh_; }

    //- Whether the mesh is a polar grid about the point of `radialAbout`, so
    //  that rules take the edges round it as arcs
    bool arcs() const { return arcs_; }

    void shape(label celli, rhdShape& shape) const;

    //- One of a 3D cell's facets
    void facet(label celli, label facei, rhdFacet& facet) const;

    //- Whether a facet lies on the axis of symmetry
    bool onAxis(const rhdFacet& facet) const { return facet.onAxis; }

    //- A rule on a facet, exact to `degree`. Area vectors follow the facet's
    //  vertices, and include `fluxWeight`.
    void facetRule(const rhdFacet& facet, label degree,
                   std::vector<rhdSurfacePoint>& rule) const;

    //- The area vector of a facet, without a weight
    vector area(const rhdFacet& facet) const;

    //- A rule in solver coordinates, exact to `degree`, without a weight
    void plainRule(const rhdShape& shape, label degree, label parts,
                   std::vector<rhdVolumePoint>& rule) const;

    //- The same with `weight`: weights add up to the cell's measure
    void volumeRule(const rhdShape& shape, label degree, label parts,
                    std::vector<rhdVolumePoint>& rule) const;

    //- volumeRule with its points in mesh coordinates. Each direction is cut
    //  into `parts`. The measure is the integral of `weight` over a length,
    //  an area or a volume.
    void cellQuadrature(label celli, label degree, label parts,
                        std::vector<rhdVolumePoint>& rule) const;
};

} // namespace Foam
