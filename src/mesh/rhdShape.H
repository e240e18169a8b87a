// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "boundBox.H"

#include <optional>
#include <vector>

namespace Foam
{

//- One side of a cell in solver coordinates: a point, an edge or a polygon
struct rhdFacet
{
    //- The mesh face; -1 for the axis of a collapsed wedge cell
    label face;

    //- Whether the normal that follows from the vertices leaves the cell
    bool outward;

    //- The mean of the vertices
    point centre;

    std::vector<point> vertices;

    //- Whether it lies on the axis of symmetry
    bool onAxis = false;
};

//- A cell in solver coordinates. Facets and vertices are ordered by their
//  coordinates, so that no numbering or decomposition changes a rounding.
struct rhdShape
{
    std::vector<rhdFacet> facets;

    //- The polygon of a 2D cell
    std::vector<point> outline;

    //- Set if the cell is a box along the axes. Its facets are then in the
    //  order of boxSide.
    std::optional<boundBox> box;

    //- Set `box`, and if it is one give the facets their exact centres, so that
    //  rounding cannot order them
    void findBox(label nDim);

    //- The axis and the sense of a box's facet j
    static std::pair<label, scalar> boxSide(label j, label nDim)
    {
        return j < nDim ? std::pair{j, -1.0} : std::pair{2 * nDim - 1 - j, 1.0};
    }

    //- The mean of the facets' centres
    point middle() const;
};

} // namespace Foam
