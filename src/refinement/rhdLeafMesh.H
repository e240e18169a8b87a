// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdForest.H"

#include "fvMesh.H"

namespace Foam
{

//- The mesh of a forest's leaves. Its numbering follows from the trees' shapes
//  alone, so a restart has the mesh of an unbroken run.
class rhdLeafMesh
{
public:
    //- Gives the forest's nodes their cells and faces in this mesh.
    //  `wholeFaces` are, by base face, those of the cells that stay whole, as
    //  this constructor last left them.
    rhdLeafMesh(rhdForest& forest, labelList& wholeFaces);

    const rhdMeshLists& lists() const { return lists_; }

    //- Put it in place of the case's mesh, whose fields take the values of the
    //  cells in `cellMap`, and of overlapping boundary faces
    void install(fvMesh& mesh, const labelList& cellMap);

private:
    struct pending
    {
        label owner, neighbour;

        //- In the forest's points
        face points;

        //- On a boundary: where its number is kept
        label* meshFace;
    };

    rhdForest& forest_;
    labelList& wholeFaces_;
    std::vector<pending> internal_;
    std::vector<std::vector<pending>> onPatch_;
    DynamicList<label> path_;
    rhdMeshLists lists_;

    //- By face: on a boundary, one of the mesh before that it overlaps
    labelList faceMap_;

    void numberCells();
    template<class Loop>
    face outline(const Loop& corners);
    void addInternal(label from, label to, face points);
    void addCyclicPair(label i, int s);
    void addSide(label i, int s);
    void addBaseFace(label facei);
    void assemble();
};

} // namespace Foam
