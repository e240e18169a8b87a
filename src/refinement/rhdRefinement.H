// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdAdaptation.H"
#include "refinement/rhdLeafMesh.H"
#include "refinement/rhdLeafOwners.H"
#include "refinement/rhdWorkShares.H"

#include "volFields.H"

#include <memory>

namespace Foam
{

//- A case's changing mesh: its forest, kept in step with OpenFOAM's mesh and
//  with the files. Every rank has the whole forest and adapts it alike, but
//  holds only its own cells. Most of its functions are collective.
class rhdRefinement
{
public:
    //- Null unless the case asks for refinement
    static std::unique_ptr<rhdRefinement> New(const fvMesh& mesh);

    //- The mesh is that of constant/polyMesh, or one that `write` has written
    rhdRefinement(fvMesh& mesh, rhdRefinementRules rules);

    const rhdRefinementRules& rules() const { return rules_; }

    //- Split and merge in the forest, by the marks of this rank's cells
    rhdAdaptation plan(const rhdFrame& frame, const rhdMarks& marks);

    //- Make the mesh that of the leaves, shared out by their work. Each cell's
    //  fields get the values of its first origin.
    void changeMesh(const rhdOrigins& origins);

    //- Share out the cells that a parallel run has read
    void rebalance();

    //- Split the base mesh to these levels, by leaf. False if that cannot be.
    bool growTo(const labelUList& levels);

    const rhdLeafOwners& owners() const { return owners_; }

    const scalarField& levels() const { return levels_; }

    //- The cells on each level, as in "40 12 96"
    std::string census() const;

    //- Write the mesh and the trees at the current time
    void writeMesh();

    //- The same, and the field of the levels
    void write();

private:
    fvMesh& mesh_;
    rhdRefinementRules rules_;

    //- Whether the mesh is another than that of constant/polyMesh
    bool refined_;

    rhdForest forest_;
    rhdLeafOwners owners_;

    //- Only in parallel
    std::optional<rhdWorkShares> shares_;

    //- By boundary face: the base mesh's face that it lies in
    labelList baseFaces_;

    volScalarField levels_;
    bool capNoted_ = false;

    void introduce() const;
    label findBaseFace(label facei) const;
    mapDistributeBase patchFetcher(const rhdLeafMesh& next, label patchi,
                                   const rhdOrigins& origins) const;
    void setLevels();
};

} // namespace Foam
