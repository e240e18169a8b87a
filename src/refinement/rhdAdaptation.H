// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdForest.H"
#include "refinement/rhdMarks.H"
#include "refinement/rhdRefinementRules.H"

#include <queue>

namespace Foam
{

//- The former leaves of a new one: that which it is or lies in, or all that it
//  is merged from
struct rhdOrigin
{
    label first = rhdForest::none, count = 0;
};

//- By new leaf, in the forest's order
using rhdOrigins = std::vector<rhdOrigin>;

//- One round of splitting and merging in a forest, and where each of the new
//  leaves comes from
class rhdAdaptation
{
public:
    //- The marks are by numbered leaf
    rhdAdaptation(rhdForest& forest, const rhdRefinementRules& rules,
                  const rhdFrame& frame, const rhdMarks& marks);

    const rhdOrigins& origins() const { return origins_; }

    bool changed() const { return changed_; }

    //- Whether maxCells has stopped a split
    bool capped() const { return capped_; }

private:
    //- A node that may lie within reach of a marked cell
    struct visit
    {
        //- What is left of that reach there
        scalar spare;

        //- It settles ties alike in any history of the forest
        long turn;

        label node;
        point source;
        scalar reach;

        bool operator<(const visit& other) const
        {
            return spare < other.spare
                   || (spare == other.spare && turn > other.turn);
        }
    };

    rhdForest& forest_;
    const rhdRefinementRules& rules_;
    const rhdFrame& frame_;
    std::priority_queue<visit> open_;
    long nTurns_ = 0;
    bool changed_ = false, capped_ = false;

    //- By node: the least level to keep there, and the last that was spread to
    //  it
    std::vector<int> keep_, spread_;

    //- By node
    std::vector<rhdOrigin> cells_;

    rhdOrigins origins_;

    std::vector<std::vector<label>> mark(const scalarField& jumps);
    void offerAround(label i, scalar travel, int level);
    bool split(label i);
    void offer(label i, const point& source, scalar reach, int level);
    void spread(int level);
    void fillRegion(label i, const rhdRefinementRules::region& region);
    void mergeAll();
};

} // namespace Foam
