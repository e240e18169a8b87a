// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdExchange.H"

#include "Field.H"
#include "labelPair.H"
#include "mapDistributeBase.H"

#include <functional>

namespace Foam
{

//- Which rank has each leaf of the forest as a cell. All ranks know that.
class rhdLeafOwners
{
public:
    rhdLeafOwners() = default;

    //- Each rank has its leaves in their order
    explicit rhdLeafOwners(labelList rankOf);

    //- From the leaves of this rank's cells. It has no leaves unless the ranks
    //  name each once. Collective.
    static rhdLeafOwners gather(const labelUList& own);

    //- By leaf
    const labelList& ranks() const { return rankOf_; }

    //- By cell of this rank
    const labelList& own() const { return own_; }

    //- All ranks' values, by leaf. Collective.
    template<class T>
    Field<T> byLeaf(const UList<T>& byCell) const
    {
        const List<List<T>> byRank = rhdGatherAll(byCell);
        Field<T> all(rankOf_.size());
        forAll(all, leaf)
        {
            all[leaf] = byRank[rankOf_[leaf]][cellOf_[leaf]];
        }
        return all;
    }

    //- It turns a list by cell into one of these leaves' values. Collective.
    mapDistributeBase fetcher(const labelUList& leaves) const;

    //- The same for any list. Each item is asked for by a leaf and a detail,
    //  and that leaf's rank finds its `place` from the cell and the detail.
    mapDistributeBase
    fetcher(const UList<labelPair>& items,
            const std::function<label(label, label)>& place) const;

private:
    labelList rankOf_, cellOf_, own_;
};

} // namespace Foam
