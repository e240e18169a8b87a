// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdLeafOwners.H"

namespace Foam
{

rhdLeafOwners::rhdLeafOwners(labelList rankOf)
    : rankOf_(std::move(rankOf)), cellOf_(rankOf_.size())
{
    labelList counts(Pstream::nProcs(), 0);
    forAll(rankOf_, leaf)
    {
        cellOf_[leaf] = counts[rankOf_[leaf]]++;
    }
    own_ = findIndices(rankOf_, Pstream::myProcNo());
}

rhdLeafOwners rhdLeafOwners::gather(const labelUList& own)
{
    const labelListList byRank = rhdGatherAll(own);
    const label nLeaves = returnReduce(own.size(), sumOp<label>());
    rhdLeafOwners owners;
    owners.rankOf_.resize(nLeaves, -1);
    owners.cellOf_.resize(nLeaves);
    owners.own_ = own;
    forAll(byRank, rank)
    {
        forAll(byRank[rank], celli)
        {
            const label leaf = byRank[rank][celli];
            if (leaf < 0 || leaf >= nLeaves || owners.rankOf_[leaf] >= 0)
            {
                return {};
            }
            owners.rankOf_[leaf] = rank;
            owners.cellOf_[leaf] = celli;
        }
    }
    return owners;
}

mapDistributeBase rhdLeafOwners::fetcher(const labelUList& leaves) const
{
    List<labelPair> items(leaves.size());
    forAll(leaves, i)
    {
        items[i] = labelPair(leaves[i], 0);
    }
    return fetcher(items, [](label celli, label) { return celli; });
}

mapDistributeBase
rhdLeafOwners::fetcher(const UList<labelPair>& items,
                       const std::function<label(label, label)>& place) const
{
    const label nRanks = Pstream::nProcs();
    List<DynamicList<labelPair>> questions(nRanks);
    List<DynamicList<label>> targets(nRanks);
    forAll(items, i)
    {
        const label leaf = items[i].first();
        questions[rankOf_[leaf]].append(
            labelPair(cellOf_[leaf], items[i].second()));
        targets[rankOf_[leaf]].append(i);
    }
    const List<List<labelPair>> asked = rhdExchange(questions);
    labelListList send(nRanks), receive(nRanks);
    forAll(asked, rank)
    {
        receive[rank].transfer(targets[rank]);
        send[rank].resize(asked[rank].size());
        forAll(asked[rank], i)
        {
            send[rank][i] =
                place(asked[rank][i].first(), asked[rank][i].second());
        }
    }
    return {items.size(), std::move(send), std::move(receive)};
}

} // namespace Foam
