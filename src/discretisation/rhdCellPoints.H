// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdSide.H"
#include "discretisation/rhdSourcePoints.H"
#include "mesh/rhdCellFit.H"
#include "models/rhdScheme.H"

namespace Foam
{

//- The points of one cell after another: those of its faces and then of its
//  sources, with their shares in the decomposition of its average
class rhdCellPoints
{
public:
    rhdCellPoints(const rhdFaceRule& faceRule, const rhdCellGraph& graph,
                  const rhdScheme& scheme, const rhd::Records& records);

    //- Find them, and fill in what needs no coordinates of the cell's own
    void collect(label celli, const rhdShape& shape, rhdLane& lane);

    //- The same for a box that shares its points, which needs no shape
    void collectBox();

    //- The first point of a facet
    size_t firstOf(size_t facet) const { return firstOf_[facet]; }

    //- Where a stencil must not magnify its data, whatever the face rule
    const std::vector<point>& testPoints(const rhdShape& shape);

    //- Fill in the rest, once the cell is fitted
    void describe(const rhdCellFit& fit, rhdLane& lane) const;

private:
    const rhdFaceRule& faceRule_;
    const rhdGeometry& geometry_;
    const rhdCellGraph& graph_;
    const rhdScheme& scheme_;
    const label nDim_;
    const bool sourcePoints_;
    rhdSide side_;
    rhdSourcePoints inside_;

    //- The sum of the cell's outward area vectors
    vector push_;

    std::vector<point> points_, testPoints_;
    std::vector<scalar> shares_;
    std::vector<size_t> firstOf_;

    //- With face means, by face point. Normals and tilts point outwards.
    std::vector<rhdFaceMean> means_;

    void toChart(const rhdShape& shape, std::vector<point>& points) const;
    vector armTo(const point& x, const point& centroid,
                 const rhdShape& shape) const;
    void addSide(const point& centroid, const rhdShape& shape);
    void findDirections(label celli, const rhdShape& shape,
                        rhdLane& lane) const;
    void decompose(label celli, const rhdShape& shape, rhdLane& lane);
    void describeSpreads(const rhdCellFit& fit, rhdLane& lane) const;
    void describeBox(const vector& edges, rhdLane& lane) const;
};

} // namespace Foam
