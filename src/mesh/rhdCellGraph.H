// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdCoupledFaces.H"
#include "kernels/reconstruction/Monomials.H"

#include "Map.H"

namespace Foam
{

//- This rank's cells and those within a few faces of them, with their moments
//  and neighbours. The first nodes are this rank's cells, in the mesh's order.
//  With `radialAbout`, places and sizes are those in the polar chart.
class rhdCellGraph
{
public:
    enum class linkKind : char
    {
        //- A cell, or the cyclic image of one
        neighbour,

        //- The cell's own image in a symmetry plane or the axis
        symmetry,

        //- Its image behind a wall: the true solution only if that is symmetric
        wall,

        //- Its image behind an open boundary: a last resort
        open
    };

    //- One for each facet, in the order of rhdShape
    struct link
    {
        //- The neighbour's global number
        label cell;

        //- A position in the list of transforms; 0 is the identity
        label transform;

        linkKind kind;

        //- On this rank's cells: the mesh's face, or -1 on the axis
        label face = -1;
    };

    struct node
    {
        label cell;
        point centroid;
        scalar measure;

        //- The side of a cube of the cell's area or volume
        scalar size;

        size_t firstLink, endLink;

        //- Whether it is a box along the axes, and its moments have no weight
        bool box;
    };

    //- Collective. `reflects` says, by patch, whether the gas is turned back.
    rhdCellGraph(const rhdGeometry& geometry, const globalIndex& cells,
                 const rhdCoupledFaces& coupled, const boolList& reflects,
                 label degree, label depth);

    //- The measure that a graph of this degree gives a cell
    static scalar measureOf(const rhdGeometry& geometry, const rhdShape& shape,
                            label degree);

    const rhd::MomentAlgebra& algebra() const { return algebra_; }

    label size() const { return label(nodes_.size()); }

    //- The number of this rank's cells
    label nOwn() const { return nOwn_; }

    //- The most links of any node
    size_t mostLinks() const;

    //- How many faces deep the graph reaches from any cell of this rank
    label depth() const { return depth_; }

    //- Whether the second coordinate is an angle
    bool polar() const { return polar_; }

    const node& operator[](label nodei) const { return nodes_[nodei]; }

    const link& linkAt(size_t i) const { return links_[i]; }

    bool holds(label globalCell) const
    {
        return isOwn(globalCell) || remote_.found(globalCell);
    }

    label nodeOf(label globalCell) const
    {
        return isOwn(globalCell) ? globalCell - firstOwn_ : remote_[globalCell];
    }

    //- How a link moves the neighbour's place, and turns its momentum
    const rhdTransform& placement(const link& l) const
    {
        return transforms_[l.transform].first;
    }

    const rhdTransform& turning(const link& l) const
    {
        return transforms_[l.transform].second;
    }

    //- The weighted area of the facets of one of this rank's cells
    scalar surface(label celli) const { return surfaces_[celli]; }

    //- By node, from records by this rank's cell: those of other ranks' are
    //  appended. Collective.
    void fetch(std::vector<double>& records, size_t stride) const;

    //- The means of the monomials of x - centroid
    void moments(label nodei, rhd::Moments& out) const;

    //- Their second ones, as a tensor
    tensor covariance(label nodei) const;

    //- The covariance that stands for the shape of one of this rank's cells. In
    //  the polar chart it has no weight, so that all rows are treated alike.
    tensor shapeOf(label celli) const
    {
        return polar_ ? chartShapes_[celli] : covariance(celli);
    }

private:
    const globalIndex& cells_;
    label firstOwn_, nOwn_;
    rhd::MomentAlgebra algebra_;
    label nDim_;
    label depth_;
    bool polar_;
    std::vector<node> nodes_;
    std::vector<link> links_;
    std::vector<scalar> moments_, surfaces_;
    std::vector<tensor> chartShapes_;
    std::vector<std::pair<rhdTransform, rhdTransform>> transforms_;
    Map<label> remote_;

    bool isOwn(label globalCell) const
    {
        return globalCell >= firstOwn_ && globalCell - firstOwn_ < nOwn_;
    }

    void addCell(const rhdGeometry& geometry, const rhdShape& shape,
                 label celli, label degree);
    link mirror(const rhdGeometry& geometry, const rhdShape& shape,
                const rhdFacet& facet, linkKind kind, bool reflects);
    link cyclicImage(const rhdCoupledFaces::neighbour& other);
    label addTransform(const rhdTransform& place, const rhdTransform& turn);
    void encode(label nodei, DynamicList<scalar>& message) const;
    void decode(const scalarList& message);

    //- Fetch the neighbours of the nodes from `first` on
    void grow(label first);
};

} // namespace Foam
