// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdForest.H"

namespace Foam
{

//- The mesh of a forest's numbered leaves, or one rank's part of it. Its
//  numbering follows from the trees' shapes alone.
class rhdLeafMesh
{
public:
    //- `rankOf` is by leaf. Cyclic partners must share a rank.
    rhdLeafMesh(const rhdForest& forest, const labelUList& rankOf, label rank);

    rhdMeshLists lists;

    //- By cell: its leaf
    DynamicList<label> leaves;

    //- Where a face comes from: a leaf's side, or else a face of the base mesh
    struct source
    {
        label node;
        label sideOrFace;
    };

    //- By face
    std::vector<source> sources;

    //- The face of the base mesh that it lies in, if any
    label baseFaceOf(const source& from) const;

private:
    struct pending
    {
        //- This rank's leaf, and the one behind if there is any
        label leaf, behind;

        source from;
    };

    const rhdForest& forest_;
    std::vector<pending> found_;
    DynamicList<label> path_;

    //- By leaf, and by point of the forest: its number in this mesh
    labelList cellOf_, pointOf_;

    //- By point of this mesh: that of the forest
    DynamicList<label> forestPoints_;

    void addAgainst(label i, source own, label other, int otherSide);
    void addWhole(label i);
    void findFaces(label i);
    void trace(const source& from);
    void alignWithPartner(const source& from);
    void add(const pending& f);
    void addPatch(std::vector<pending>& faces);
    void assemble(const std::vector<pending>& internal,
                  std::vector<std::vector<pending>>& onPatch);
};

} // namespace Foam
