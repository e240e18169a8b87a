// SPDX-License-Identifier: GPL-3.0-or-later

#include "joinedField.H"
#include "fields/rhdFieldEntry.H"

#include "emptyPolyPatch.H"

namespace Foam
{
namespace
{

using dictionaries = std::vector<const dictionary*>;

//- The entries of a file of any class
struct anyFile : regIOobject
{
    dictionary entries;

    anyFile(const word& name, const Time& rank)
        : regIOobject(
            IOobject(name, rank.timeName(), rank, MUST_READ, NO_WRITE, false))
    {
        entries.read(readStream(word::null));
        close();
    }

    bool writeData(Ostream& /*os*/) const override { return false; }
};

template<class Type>
void writeJoined(Ostream& os, const word& key, const dictionaries& parts,
                 const labelUList& rankOf, Field<Type> values)
{
    labelList next(label(parts.size()), 0);
    for (const label rank : rankOf)
    {
        ++next[rank];
    }
    List<Field<Type>> byRank(next.size());
    forAll(byRank, rank)
    {
        if (const label n = std::exchange(next[rank], 0); n > 0)
        {
            byRank[rank] = Field<Type>(key, *parts[rank], n);
        }
    }
    values.resize(rankOf.size());
    forAll(values, i)
    {
        values[i] = byRank[rankOf[i]][next[rankOf[i]]++];
    }
    values.writeEntry(key, os);
}

//- Write the ranks' entries, other than their patches. `rankOf` is by cell or
//  by face.
void writeEntries(Ostream& os, const dictionaries& parts,
                  const labelUList& rankOf)
{
    for (const entry& given : *parts[rankOf.empty() ? 0 : rankOf.first()])
    {
        if (const label n = rhdComponentsOf(given); n > 0 && !rankOf.empty())
        {
            rhdWithField(
                n, [&](auto values)
                { writeJoined(os, given.keyword(), parts, rankOf, values); });
        }
        else if (given.keyword() != "boundaryField")
        {
            os << given;
        }
    }
}

} // namespace

joinedField::joinedField(const IOobject& first, const PtrList<Time>& ranks,
                         const polyMesh& mesh, const labelUList& rankOf)
    : regIOobject(IOobject(first.name(), mesh.time().timeName(), mesh, NO_READ,
                           NO_WRITE, false)),
      class_(first.headerClassName()), mesh_(mesh), rankOf_(rankOf),
      parts_(ranks.size())
{
    forAll(ranks, rank)
    {
        anyFile file(name(), ranks[rank]);
        parts_[rank].transfer(file.entries);
    }
}

bool joinedField::joins(const IOobject& file)
{
    return wordList({"volScalarField", "volVectorField", "volSymmTensorField",
                     "volTensorField"})
        .found(file.headerClassName());
}

bool joinedField::writeData(Ostream& os) const
{
    os.precision(std::numeric_limits<scalar>::max_digits10);
    dictionaries blocks;
    for (const dictionary& part : parts_)
    {
        blocks.push_back(&part);
    }
    writeEntries(os, blocks, rankOf_);
    os.beginBlock("boundaryField");
    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        forAll(parts_, rank)
        {
            blocks[rank] =
                &parts_[rank].subDict("boundaryField").subDict(patch.name());
        }
        os.beginBlock(patch.name());
        writeEntries(
            os, blocks,
            isA<emptyPolyPatch>(patch)
                ? labelList()
                : labelList(UIndirectList<label>(rankOf_, patch.faceCells())));
        os.endBlock();
    }
    os.endBlock();
    return os.good();
}

} // namespace Foam
