// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdForestPoints.H"
#include "refinement/rhdMeshLists.H"

namespace Foam
{

//- The base mesh's cells, each the root of a tree of halvings. The leaves are
//  the cells of the run. Across a face they differ by at most one level, and
//  across a cyclic face by none.
class rhdForest
{
public:
    static constexpr label none = -1;

    struct side
    {
        //- The node of the same level behind it, if there is one
        label across = none;

        //- The base mesh's face that it lies in, if any
        label baseFace = none;

        //- Just after a merge: a former leaf that has a side within it
        label holder = none;

        //- Its number among the sides of `across`, and of the parent
        std::int8_t acrossSide = -1, within = -1;

        bool exists = false;
    };

    struct node
    {
        //- Nothing, for a cell that stays whole
        std::optional<rhdElement> element;

        std::array<side, rhdElement::mostSides> sides;
        label parent = none, firstChild = none;

        //- Its number among the leaves when they were last numbered, if any
        label cell = none;

        int level = 0;

        bool leaf() const { return firstChild == none; }
        int nChildren() const { return leaf() ? 0 : element->nChildren(); }
    };

    //- The geometry's mesh gives the patches' types
    rhdForest(rhdMeshLists base, const rhdGeometry& geometry);

    const rhdMeshLists& base() const { return base_; }
    const rhdForestPoints& points() const { return points_; }

    //- Whether a patch is empty or a wedge's side
    bool unsolved(label patchi) const { return patches_[patchi].unsolved; }

    //- The base faces of a root that stays whole
    const labelList& facesOfWhole(label root) const
    {
        return wholeFaces_.at(root);
    }

    //- Number the leaves, by root and then depth first, and forget the points
    //  that none has
    void numberLeaves();

    //- Their nodes, when they were last numbered
    const std::vector<label>& leaves() const { return leaves_; }

    label nRoots() const { return nRoots_; }
    label nLeaves() const { return nLeaves_; }

    //- More than any node's number
    label size() const { return label(nodes_.size()); }

    const node& operator[](label i) const { return nodes_[i]; }

    //- The partner of a base face on a cyclic patch; otherwise none
    label partnerOf(label baseFace) const;

    //- The node behind a side, of the same level or else the coarser leaf
    label behind(label i, int s) const;

    //- The centre and the radius of a ball round a node, in the solved
    //  directions
    std::pair<point, scalar> ball(label i) const;

    point centreOf(label i, int s) const;

    //- A point near a node's side, as the node behind that side sees it
    point carry(label i, int s, const point& x) const;

    enum class outcome
    {
        split,
        whole,
        tooMany
    };

    //- Split a leaf, and those that must go with it. Nothing is done if one of
    //  them stays whole, or there would be more than `most` leaves.
    outcome split(label i, label most);

    //- Merge the children of some nodes of one level, where the levels of their
    //  neighbours allow it. `before` is called for each that is merged.
    void merge(std::vector<label> parents,
               const std::function<void(label)>& before);

    //- Call a function for a node and all below it, parents first
    template<class Action>
    void descend(label i, const Action& action) const
    {
        action(i);
        for (int k = 0; k < nodes_[i].nChildren(); ++k)
        {
            descend(nodes_[i].firstChild + k, action);
        }
    }

    template<class Action>
    void forEachNode(const Action& action) const
    {
        for (label root = 0; root < nRoots_; ++root)
        {
            descend(root, action);
        }
    }

private:
    struct patch
    {
        bool unsolved = false;

        //- Of a cyclic one: its other half, and the turn to that
        label partner = none;
        tensor turn = tensor::I;
    };

    rhdMeshLists base_;
    std::vector<patch> patches_;
    std::unordered_map<label, labelList> wholeFaces_;

    //- 1 in the solved directions
    vector solved_;

    rhdForestPoints points_;
    std::vector<node> nodes_;
    std::vector<label> leaves_;
    label nRoots_ = 0, nLeaves_ = 0;

    //- The first nodes of the families that have been merged
    std::vector<label> free_;

    void describePatches(const rhdGeometry& geometry);
    void plantRoot(label celli, const labelUList& faces, label nDim);
    void linkRoots();
    bool gather(label i, std::vector<label>& group) const;
    void addChildren(label i);
    void link(label i, int s, label other, int otherSide);
    bool mayMerge(label i, const std::vector<label>& parents) const;
    void removeChildren(label i);
};

} // namespace Foam
