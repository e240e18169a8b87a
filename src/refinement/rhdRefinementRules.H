// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "input/rhdFormulas.H"
#include "profiles/rhdFront.H"

#include "fvMesh.H"

#include <optional>
#include <vector>

namespace Foam
{

//- The entries of constant/dynamicMeshDict
struct rhdRefinementRules
{
    struct region
    {
        List<rhdFront> shape;
        int level;
    };

    //- At the present time
    int maxLevel;

    //- Set if that depends on the time
    std::shared_ptr<rhdFormulas> levelInTime;

    wordList fields;

    //- The relative jump across a face above which its cells are split
    scalar threshold;

    label maxCells;

    //- The number of steps that one adaptation is meant to last
    label interval;

    std::vector<region> regions;

    //- Nothing, unless the case asks for refinement
    static std::optional<rhdRefinementRules> read(const fvMesh& mesh);

    //- Find maxLevel for a time
    void moveTo(scalar time);

    //- The level that a cell of this level needs for a jump
    int levelFor(scalar jump, int level) const;
};

} // namespace Foam
