// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdCellGraph.H"

namespace Foam
{

//- The cells around one cell, found ring by ring across faces. Their order
//  follows from coordinates alone.
class rhdNeighbourhood
{
public:
    //- A route counts each cell's links from 1, in this many bits
    static constexpr int bitsOfStep = 8;

    //- A cell and a transform. Member 0 is the cell itself.
    struct member
    {
        label node;
        label ring;
        point centroid;
        rhdTransform placement, turning;

        //- The member before this one with the same node, or -1
        label twin;

        //- Whether it is an image behind a wall or an open boundary
        bool behind;

        //- The way to it, for `follow`
        std::uint64_t route;
    };

    explicit rhdNeighbourhood(const rhdCellGraph& graph);

    //- Find the node that a route leads to from a cell, and how its momentum
    //  turns
    void follow(label celli, std::uint64_t route,
                std::pair<label, rhdTransform>& end) const;

    //- The deepest ring that has been reached since this was last set to 0
    label deepest = 0;

    //- Start from a cell, with its first two rings. Links up to the kind
    //  `widest` are followed.
    void reset(label celli, rhdCellGraph::linkKind widest);

    //- Add a ring. False if there is none, or it lies beyond the graph.
    bool grow();

    //- Add rings, up to this one if there are so many
    void growTo(label ring)
    {
        while (members_.back().ring < ring && grow())
        {
        }
    }

    label size() const { return label(members_.size()); }

    const member& operator[](label i) const { return members_[i]; }

    //- Whether a wall or an open boundary cuts the first two rings short
    bool truncated() const { return truncated_; }

    //- Whether any member lies behind a wall or an open boundary
    bool crossed() const { return !mirrors_.empty(); }

    //- Whether the images behind those boundaries continue the mesh, with no
    //  gap, overlap or sharp kink: the boundaries are flat, they meet at right
    //  angles round the gas, and the cells on them do not slant
    bool imagesFit() const;

    //- From the images that its own boundaries would give, to the cell itself
    const vector& inward() const { return inward_; }

    //- The members of the first ring are 1 to nFirst()
    label nFirst() const { return nFirst_; }

    //- A member of the first ring, and its neighbours in the second
    const std::vector<label>& sector(label i) const { return sectors_[i]; }

private:
    const rhdCellGraph& graph_;
    std::vector<member> members_;
    std::vector<std::vector<label>> sectors_;

    //- By node: its last member, or -1
    std::vector<label> latest_;

    //- The boundaries that have been crossed: a point, and the outward normal
    std::vector<std::pair<point, vector>> mirrors_;

    vector inward_;

    //- The least distance between neighbours so far, squared
    scalar leastStepSqr_ = 0;

    label frontier_ = 0;
    label nFirst_ = 0;
    rhdCellGraph::linkKind widest_ = rhdCellGraph::linkKind::symmetry;
    bool truncated_ = false;

    //- Whether a cell that has been mirrored slants to its boundary
    bool leaning_ = false;

    void meetBoundary(label from, const rhdCellGraph::link& link);
    label visit(label from, size_t linki);
};

} // namespace Foam
