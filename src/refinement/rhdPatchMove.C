// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdPatchMove.H"
#include "fields/rhdFieldEntry.H"
#include "mesh/rhdExchange.H"

namespace Foam
{

rhdPatchMove::rhdPatchMove(mapDistributeBase faces, label nOldFaces)
    : faces_(std::move(faces)), nOldFaces_(nOldFaces),
      crossesRanks_(returnReduce(faces_.subMap()[Pstream::myProcNo()].size()
                                     < faces_.constructSize(),
                                 orOp<bool>()))
{
}

template<class Type>
void rhdPatchMove::moveEntry(dictionary& entries, const word& key,
                             Field<Type> values) const
{
    if (nOldFaces_ > 0)
    {
        values = Field<Type>(key, entries, nOldFaces_);
    }
    faces_.distribute(values);

    // On no faces, the old entry stands, since it may be a function of time
    if (!values.empty()
        || (nOldFaces_ > 0 && entries.lookup(key)[1].isCompound()))
    {
        OStringStream text;
        text.precision(std::numeric_limits<scalar>::max_digits10);
        values.writeEntry(key, text);
        entries.remove(key);
        entries.merge(dictionary(IStringStream(text.str())()));
    }
}

dictionary rhdPatchMove::moved(dictionary entries) const
{
    // A rank without faces cannot tell the entries' types
    DynamicList<word> keys;
    DynamicList<label> sizes;
    for (const entry& given : entries)
    {
        if (nOldFaces_ > 0 && rhdComponentsOf(given) > 0)
        {
            keys.append(given.keyword());
            sizes.append(rhdComponentsOf(given));
        }
    }
    const List<wordList> allKeys = rhdGatherAll(keys);
    const labelListList allSizes = rhdGatherAll(sizes);
    const auto* known =
        std::find_if(allKeys.begin(), allKeys.end(),
                     [](const wordList& list) { return !list.empty(); });
    const auto rank = label(known - allKeys.begin());
    for (label i = 0; rank < allKeys.size() && i < known->size(); ++i)
    {
        rhdWithField(allSizes[rank][i], [&](auto values)
                     { moveEntry(entries, (*known)[i], values); });
    }
    return entries;
}

} // namespace Foam
