// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdAdaptation.H"

#include "volFields.H"

#include <memory>

namespace Foam
{

//- A case's changing mesh: its forest, kept in step with OpenFOAM's mesh and
//  with the files
class rhdRefinement
{
public:
    //- Null unless the case asks for refinement
    static std::unique_ptr<rhdRefinement> New(const fvMesh& mesh);

    //- The mesh is that of constant/polyMesh, or one that `write` has written
    rhdRefinement(fvMesh& mesh, rhdRefinementRules rules);

    const rhdRefinementRules& rules() const { return rules_; }

    //- Split and merge in the forest: see rhdAdaptation
    rhdAdaptation plan(const rhdFrame& frame, const scalarField& jumps,
                       const scalarField& travels);

    //- If that has changed it: make the mesh that of the leaves. Each cell's
    //  fields get the values of its first origin.
    void changeMesh(const rhdAdaptation& planned);

    const scalarField& levels() const { return levels_; }

    //- The cells on each level, as in "40 12 96"
    std::string census() const;

    //- Write the mesh, the trees and the levels at the current time
    void write();

private:
    fvMesh& mesh_;
    rhdRefinementRules rules_;

    //- Whether the mesh is another than that of constant/polyMesh
    bool refined_;

    rhdForest forest_;
    labelList wholeFaces_;
    volScalarField levels_;
    bool capNoted_ = false;

    IOobject treesFile(const word& instance,
                       IOobject::readOption reading) const;
    rhdMeshLists findBase() const;
    void growTrees();
    void adoptBase();
    void mapZones(const labelList& cellMap);
    void setLevels();
    void refuseBase() const;
};

} // namespace Foam
