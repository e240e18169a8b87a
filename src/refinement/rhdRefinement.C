// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdRefinement.H"
#include "fields/rhdTimeDirectory.H"
#include "models/rhdProperties.H"
#include "refinement/rhdLeafMesh.H"

#include "Time.H"
#include "zeroGradientFvPatchField.H"

namespace Foam
{

std::unique_ptr<rhdRefinement> rhdRefinement::New(const fvMesh& mesh)
{
    auto rules = rhdRefinementRules::read(mesh);
    if (rules && Pstream::parRun())
    {
        FatalErrorInFunction
            << "constant/dynamicMeshDict asks for rhdRefinement, which runs on "
            << "one rank only. Run without -parallel, or remove the file to go "
            << "on with the mesh as it is." << exit(FatalError);
    }

    // Released programs hand the solver their mesh as a constant
    return rules ? std::make_unique<rhdRefinement>(const_cast<fvMesh&>(mesh),
                                                   std::move(*rules))
                 : nullptr;
}

rhdRefinement::rhdRefinement(fvMesh& mesh, rhdRefinementRules rules)
    : mesh_(mesh), rules_(std::move(rules)),
      refined_(mesh.facesInstance() != mesh.time().constant()),
      forest_(findBase(), rhdGeometry(mesh, rhdProperties::New(mesh))),
      levels_(IOobject("cellLevel", mesh.time().timeName(), mesh), mesh,
              dimensionedScalar("zero", dimless, 0),
              zeroGradientFvPatchField<scalar>::typeName)
{
    refined_ ? growTrees() : adoptBase();
    setLevels();
    label nWhole = 0;
    for (label root = 0; root < forest_.nRoots(); ++root)
    {
        nWhole += !forest_[root].element;
    }
    Info << "Refinement: up to " << rules_.maxLevel << " halvings of "
         << forest_.nRoots() << " cells, of which " << nWhole
         << " have a shape that stays whole" << endl;
    if (!mesh.faceZones().empty() || !mesh.pointZones().empty())
    {
        Info << "Note: a refined mesh keeps its cell zones, but no zones of "
                "faces "
             << "or points" << endl;
    }
}

IOobject rhdRefinement::treesFile(const word& instance,
                                  IOobject::readOption reading) const
{
    return {"rhdTrees",         instance, polyMesh::meshSubDir, mesh_, reading,
            IOobject::NO_WRITE, false};
}

rhdMeshLists rhdRefinement::findBase() const
{
    if (!refined_)
    {
        return rhdMeshLists::of(mesh_);
    }
    const word time = mesh_.facesInstance();
    if (!rhdTimeDirectory::holds(mesh_, time, "rhdTrees", polyMesh::meshSubDir))
    {
        FatalErrorInFunction << "The mesh in " << time
                             << "/polyMesh has no file rhdTrees, so "
                             << "rhdRefinement has not made it. To refine from "
                                "there, move it to "
                             << "constant/polyMesh." << exit(FatalError);
    }
    rhdMeshLists base = rhdMeshLists::readBase(mesh_);
    if (base.starts.size() != mesh_.boundaryMesh().size() + 1)
    {
        refuseBase();
    }
    return base;
}

void rhdRefinement::refuseBase() const
{
    FatalErrorInFunction
        << "The mesh in " << word(mesh_.facesInstance()) << "/polyMesh is no "
        << "refinement of that in constant/polyMesh. Put back the base mesh "
           "that "
        << "it was made from, or start again from fields that have no polyMesh "
        << "beside them." << exit(FatalError);
}

//- The present mesh is the base
void rhdRefinement::adoptBase()
{
    wholeFaces_ = identity(mesh_.nFaces());
    for (label root = 0; root < forest_.nRoots(); ++root)
    {
        forest_[root].cell = root;
        for (rhdForest::side& side : forest_[root].sides)
        {
            side.meshFace = side.baseFace;
        }
    }
}

//- Split the roots as the file says, and check that this gives the present mesh
void rhdRefinement::growTrees()
{
    const labelIOList levels(
        treesFile(mesh_.facesInstance(), IOobject::MUST_READ));
    label next = 0;
    forest_.forEachNode(
        [&](label i)
        {
            const int level = forest_[i].level;
            if (next >= levels.size() || levels[next] < level)
            {
                refuseBase();
            }
            if (levels[next] == level)
            {
                ++next;
            }
            else if (forest_[i].leaf()
                     && forest_.split(i, labelMax) != rhdForest::outcome::split)
            {
                refuseBase();
            }
        });
    const rhdLeafMesh leaves(forest_, wholeFaces_);
    const rhdMeshLists& found = leaves.lists();
    if (found.owner != mesh_.faceOwner()
        || found.points.size() != mesh_.nPoints()
        || max(mag(found.points - mesh_.points()))
               > 1e-9 * mesh_.bounds().mag())
    {
        refuseBase();
    }
}

rhdAdaptation rhdRefinement::plan(const rhdFrame& frame,
                                  const scalarField& jumps,
                                  const scalarField& travels)
{
    rhdAdaptation planned(forest_, rules_, frame, jumps, travels);
    if (planned.capped() && !std::exchange(capNoted_, true))
    {
        Info << "Note: at time " << mesh_.time().timeName() << ", maxCells of "
             << "constant/dynamicMeshDict (" << rules_.maxCells
             << ") keeps cells "
             << "from being split. Raise it, or lower maxRefinement" << endl;
    }
    return planned;
}

void rhdRefinement::mapZones(const labelList& cellMap)
{
    for (cellZone& zone : mesh_.cellZones())
    {
        const labelHashSet before(static_cast<const labelList&>(zone));
        DynamicList<label> cells;
        forAll(cellMap, celli)
        {
            if (before.found(cellMap[celli]))
            {
                cells.append(celli);
            }
        }
        zone = static_cast<const labelUList&>(cells);
    }
    mesh_.faceZones().clear();
    mesh_.pointZones().clear();
}

void rhdRefinement::changeMesh(const rhdAdaptation& planned)
{
    labelList cellMap(forest_.nLeaves());
    forAll(cellMap, celli)
    {
        cellMap[celli] = planned.origins()[celli].first;
    }
    mapZones(cellMap);
    rhdLeafMesh(forest_, wholeFaces_).install(mesh_, cellMap);

    // `write` writes it, before the time is said to be complete
    mesh_.setInstance(mesh_.time().timeName(), IOobject::NO_WRITE);
    refined_ = true;
    setLevels();
}

void rhdRefinement::setLevels()
{
    forest_.forEachNode(
        [&](label i)
        {
            if (forest_[i].leaf())
            {
                levels_[forest_[i].cell] = forest_[i].level;
            }
        });
    levels_.correctBoundaryConditions();
}

std::string rhdRefinement::census() const
{
    std::vector<label> counts(size_t(max(levels_.primitiveField())) + 1, 0);
    for (const scalar level : levels_.primitiveField())
    {
        ++counts[size_t(level)];
    }
    std::string text;
    for (const label n : counts)
    {
        text += (text.empty() ? "" : " ") + std::to_string(n);
    }
    return text;
}

void rhdRefinement::write()
{
    rhdTimeDirectory::write(levels_);
    const word time = mesh_.time().timeName();
    if (!refined_)
    {
        // An earlier run may have left another mesh here
        if (rhdTimeDirectory::holds(mesh_, time, "rhdTrees",
                                    polyMesh::meshSubDir))
        {
            rmDir(mesh_.time().timePath() / polyMesh::meshSubDir);
        }
        return;
    }

    // Every time holds its mesh, so that no purge can take another's away
    mesh_.setInstance(time, IOobject::NO_WRITE);
    labelIOList trees(treesFile(time, IOobject::NO_READ), mesh_.nCells());
    std::copy(levels_.cbegin(), levels_.cend(), trees.begin());
    const unsigned digits =
        IOstream::defaultPrecision(std::numeric_limits<scalar>::max_digits10);
    for (const char* name :
         {"points", "faces", "owner", "neighbour", "boundary"})
    {
        rhdTimeDirectory::write(mesh_.lookupObject<regIOobject>(name));
    }
    if (!mesh_.cellZones().empty())
    {
        rhdTimeDirectory::write(mesh_.cellZones());
    }
    rhdTimeDirectory::write(trees);
    IOstream::defaultPrecision(digits);
}

} // namespace Foam
