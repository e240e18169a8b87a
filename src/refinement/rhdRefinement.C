// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdRefinement.H"
#include "fields/rhdTimeDirectory.H"
#include "models/rhdProperties.H"
#include "refinement/rhdMeshSwap.H"
#include "refinement/rhdTreeFiles.H"

#include "Time.H"
#include "zeroGradientFvPatchField.H"

namespace Foam
{
namespace
{

//- Whether a patch's fields may hold values of their own
bool hasValues(const polyPatch& patch)
{
    return !polyPatch::constraintType(patch.type());
}

} // namespace

std::unique_ptr<rhdRefinement> rhdRefinement::New(const fvMesh& mesh)
{
    auto rules = rhdRefinementRules::read(mesh);
    if (!rules)
    {
        return nullptr;
    }

    // Released programs hand the solver their mesh as a constant
    auto refinement = std::make_unique<rhdRefinement>(const_cast<fvMesh&>(mesh),
                                                      std::move(*rules));
    refinement->introduce();
    return refinement;
}

rhdRefinement::rhdRefinement(fvMesh& mesh, rhdRefinementRules rules)
    : mesh_(mesh), rules_(std::move(rules)),
      refined_(rhdTreeFiles::refined(mesh)),
      forest_(rhdTreeFiles::readBase(mesh),
              rhdGeometry(mesh, rhdProperties::New(mesh))),
      owners_(rhdTreeFiles::read(forest_, mesh)),
      baseFaces_(mesh.nBoundaryFaces(), rhdForest::none),
      levels_(IOobject("cellLevel", mesh.time().timeName(), mesh), mesh,
              dimensionedScalar("zero", dimless, 0),
              zeroGradientFvPatchField<scalar>::typeName)
{
    if (Pstream::parRun())
    {
        shares_.emplace(forest_);
    }
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        for (label i = 0; hasValues(patch) && i < patch.size(); ++i)
        {
            baseFaces_[patch.offset() + i] = findBaseFace(patch.start() + i);
        }
    }
    setLevels();
}

void rhdRefinement::introduce() const
{
    label nWhole = 0;
    for (label root = 0; root < forest_.nRoots(); ++root)
    {
        nWhole += !forest_[root].element;
    }
    Info << "Refinement: up to " << rules_.maxLevel << " halvings of "
         << forest_.nRoots() << " cells, of which " << nWhole
         << " have a shape that stays whole" << endl;
    if (!mesh_.faceZones().empty() || !mesh_.pointZones().empty())
    {
        Info << "Note: a refined mesh keeps its cell zones, but no zones of "
             << "faces or points" << endl;
    }
}

//- For a boundary face of a mesh that has been read
label rhdRefinement::findBaseFace(label facei) const
{
    const rhdMeshLists& base = forest_.base();
    const label i = forest_.leaves()[owners_.own()[mesh_.faceOwner()[facei]]];
    std::pair<scalar, label> nearest{VGREAT, rhdForest::none};
    const auto consider = [&](label baseFace, const point& centre)
    {
        if (baseFace >= base.neighbour.size()
            && base.patchOf(baseFace) == mesh_.boundaryMesh().whichPatch(facei))
        {
            nearest =
                std::min(nearest, {magSqr(centre - mesh_.faceCentres()[facei]),
                                   baseFace});
        }
    };
    for (int s = 0; s < rhdElement::mostSides; ++s)
    {
        if (forest_[i].sides[s].exists)
        {
            consider(forest_[i].sides[s].baseFace, forest_.centreOf(i, s));
        }
    }
    if (!forest_[i].element)
    {
        for (const label baseFace : forest_.facesOfWhole(i))
        {
            consider(baseFace, base.faces[baseFace].centre(base.points));
        }
    }
    return nearest.second;
}

rhdAdaptation rhdRefinement::plan(const rhdFrame& frame, const rhdMarks& marks)
{
    rules_.moveTo(mesh_.time().value());
    rhdAdaptation planned(
        forest_, rules_, frame,
        {owners_.byLeaf(marks.jumps), owners_.byLeaf(marks.travels)});
    if (planned.capped() && !std::exchange(capNoted_, true))
    {
        Info << "Note: at time " << mesh_.time().timeName() << ", maxCells of "
             << "constant/dynamicMeshDict (" << rules_.maxCells
             << ") keeps cells "
             << "from being split. Raise it, or lower maxRefinement" << endl;
    }
    return planned;
}

//- It turns a list by a patch's present faces into one by its next
mapDistributeBase rhdRefinement::patchFetcher(const rhdLeafMesh& next,
                                              label patchi,
                                              const rhdOrigins& origins) const
{
    const label start = next.lists.starts[patchi];
    List<labelPair> wanted(next.lists.starts[patchi + 1] - start);
    forAll(wanted, i)
    {
        const label baseFace = next.baseFaceOf(next.sources[start + i]);
        const label leaf = next.leaves[next.lists.owner[start + i]];
        wanted[i] = labelPair(origins[leaf].first, baseFace);
        for (const auto& side : forest_[forest_.leaves()[leaf]].sides)
        {
            if (origins[leaf].count > 1 && side.baseFace == baseFace)
            {
                wanted[i].first() = side.holder;
            }
        }
    }
    const polyPatch& patch = mesh_.boundaryMesh()[patchi];
    const auto place = [&](label celli, label baseFace)
    {
        const cell& faces = mesh_.cells()[celli];
        const auto lies = [&](label facei)
        {
            return facei >= mesh_.nInternalFaces()
                   && baseFaces_[facei - mesh_.nInternalFaces()] == baseFace;
        };
        return *std::find_if(faces.begin(), faces.end(), lies) - patch.start();
    };
    return owners_.fetcher(wanted, place);
}

void rhdRefinement::changeMesh(const rhdOrigins& origins)
{
    forest_.numberLeaves();
    labelList firsts(forest_.nLeaves());
    forAll(firsts, leaf)
    {
        firsts[leaf] = origins[leaf].first;
    }
    rhdLeafOwners owners(shares_ ? shares_->ranks(firsts, Pstream::nProcs())
                                 : labelList(firsts.size(), 0));
    rhdLeafMesh next(forest_, owners.ranks(), Pstream::myProcNo());
    rhdMeshSwap swap{
        owners_.fetcher(labelList(UIndirectList<label>(firsts, owners.own()))),
        {}};
    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        if (hasValues(patch))
        {
            swap.patches.try_emplace(patch.index(),
                                     patchFetcher(next, patch.index(), origins),
                                     patch.size());
        }
    }
    owners_ = std::move(owners);
    const label nInternal = next.lists.neighbour.size();
    baseFaces_.resize(next.lists.faces.size() - nInternal);
    forAll(baseFaces_, b)
    {
        baseFaces_[b] = next.baseFaceOf(next.sources[nInternal + b]);
    }
    swap.install(mesh_, std::move(next.lists));

    // `write` writes it, before the time is said to be complete
    mesh_.setInstance(mesh_.time().timeName(), IOobject::NO_WRITE);
    refined_ = true;
    setLevels();
}

void rhdRefinement::rebalance()
{
    if (shares_)
    {
        rhdOrigins same;
        for (label leaf = 0; leaf < forest_.nLeaves(); ++leaf)
        {
            same.push_back({leaf, 1});
        }
        changeMesh(same);
    }
}

bool rhdRefinement::growTo(const labelUList& levels)
{
    if (!rhdTreeFiles::grow(forest_, levels))
    {
        return false;
    }
    rhdOrigins roots;
    for (label root = 0; root < forest_.nRoots(); ++root)
    {
        forest_.descend(root,
                        [&](label i)
                        {
                            if (forest_[i].leaf())
                            {
                                roots.push_back({root, 1});
                            }
                        });
    }
    changeMesh(roots);
    return true;
}

void rhdRefinement::setLevels()
{
    forAll(levels_, celli)
    {
        levels_[celli] = forest_[forest_.leaves()[owners_.own()[celli]]].level;
    }
    levels_.correctBoundaryConditions();
}

std::string rhdRefinement::census() const
{
    std::vector<label> counts;
    for (const label i : forest_.leaves())
    {
        const auto level = size_t(forest_[i].level);
        counts.resize(std::max(counts.size(), level + 1), 0);
        ++counts[level];
    }
    std::string text;
    for (const label n : counts)
    {
        text += (text.empty() ? "" : " ") + std::to_string(n);
    }
    return text;
}

void rhdRefinement::writeMesh()
{
    // Every time holds its mesh, so that no purge can take another's away
    refined_ ? rhdTreeFiles::write(mesh_, forest_, owners_)
             : rhdTreeFiles::remove(mesh_);
}

void rhdRefinement::write()
{
    rhdTimeDirectory::write(levels_);
    writeMesh();
}

} // namespace Foam
