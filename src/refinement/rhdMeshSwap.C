// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdMeshSwap.H"

#include "mapPolyMesh.H"
#include "processorPolyPatch.H"
#include "surfaceFields.H"

namespace Foam
{
namespace
{

//- What is left to do for the fields, once the mesh is the new one
using taskList = std::vector<std::function<void()>>;

//- Call a function for the objects of a class, in one order on all ranks
template<class Object, class Action>
void forEach(fvMesh& mesh, const Action& action)
{
    for (const word& name : mesh.thisDb().sortedNames<Object>())
    {
        action(mesh.lookupObjectRef<Object>(name));
    }
}

//- Give a field new processor patches, and its others their sizes
template<class GeoField>
void refit(GeoField& field, const std::map<label, rhdPatchMove>& moved)
{
    const fvBoundaryMesh& boundary = field.mesh().boundary();
    auto& patches = field.boundaryFieldRef();
    patches.resize(boundary.size());
    forAll(boundary, i)
    {
        if (!patches.set(i))
        {
            patches.set(i, GeoField::Patch::New(boundary[i].type(), boundary[i],
                                                field));
        }
        if (moved.count(i) == 0)
        {
            Field<typename GeoField::value_type>& values = patches[i];
            values.resize(boundary[i].size());
            values = Zero;
        }
    }
}

template<class Type>
void startCellFields(fvMesh& mesh, const rhdMeshSwap& swap, taskList& tasks)
{
    using volField = GeometricField<Type, fvPatchField, volMesh>;
    forEach<volField>(
        mesh,
        [&](volField& field)
        {
            std::map<label, dictionary> entries;
            for (const auto& [i, move] : swap.patches)
            {
                entries[i] = move.start(field.boundaryField()[i]);
            }
            field.boundaryFieldRef().resize(
                mesh.boundaryMesh().nNonProcessor());
            swap.cells.distribute(field.primitiveFieldRef());
            tasks.emplace_back(
                [&field, &swap, entries]
                {
                    refit(field, swap.patches);
                    for (const auto& [i, move] : swap.patches)
                    {
                        move.finish(field, i, entries.at(i));
                    }
                    for (fvPatchField<Type>& patch : field.boundaryFieldRef())
                    {
                        if (swap.patches.count(patch.patch().index()) == 0)
                        {
                            patch == patch.patchInternalField();
                        }
                    }
                });
        });
    using bareField = typename volField::Internal;
    forEach<bareField>(mesh,
                       [&](bareField& field)
                       {
                           if (!isA<volField>(field))
                           {
                               swap.cells.distribute(field.field());
                           }
                       });
}

template<class Type>
void startFields(fvMesh& mesh, const rhdMeshSwap& swap, taskList& tasks)
{
    using faceField = GeometricField<Type, fvsPatchField, surfaceMesh>;
    startCellFields<Type>(mesh, swap, tasks);
    forEach<faceField>(mesh,
                       [&](faceField& field)
                       {
                           field.boundaryFieldRef().resize(
                               mesh.boundaryMesh().nNonProcessor());
                           tasks.emplace_back(
                               [&]
                               {
                                   field.primitiveFieldRef() =
                                       Field<Type>(mesh.nInternalFaces(), Zero);
                                   refit(field, {});
                               });
                       });
}

void moveZones(fvMesh& mesh, const mapDistributeBase& cells)
{
    for (cellZone& zone : mesh.cellZones())
    {
        labelList member(mesh.nCells(), 0);
        UIndirectList<label>(member, zone) = 1;
        cells.distribute(member);
        zone = findIndices(member, 1);
    }
    mesh.faceZones().clear();
    mesh.pointZones().clear();
}

//- Replace the processor patches and the lists
void resetMesh(fvMesh& mesh, rhdMeshLists& lists)
{
    auto& patches = const_cast<polyBoundaryMesh&>(mesh.boundaryMesh());
    auto& fvPatches = const_cast<fvBoundaryMesh&>(mesh.boundary());
    const label nKept = patches.nNonProcessor(), n = lists.starts.size() - 1;
    fvPatches.resize(nKept);
    patches.resize(n);
    labelList sizes(n);
    forAll(sizes, i)
    {
        sizes[i] = lists.starts[i + 1] - lists.starts[i];
        if (i >= nKept)
        {
            patches.set(i, new processorPolyPatch(sizes[i], lists.starts[i], i,
                                                  patches, Pstream::myProcNo(),
                                                  lists.ranks[i - nKept]));
        }
    }
    mesh.resetPrimitives(autoPtr<pointField>::New(std::move(lists.points)),
                         autoPtr<faceList>::New(std::move(lists.faces)),
                         autoPtr<labelList>::New(std::move(lists.owner)),
                         autoPtr<labelList>::New(std::move(lists.neighbour)),
                         sizes, SubList<label>(lists.starts, n));
    fvPatches.resize(n);
    for (label i = nKept; i < n; ++i)
    {
        fvPatches.set(i, fvPatch::New(patches[i], fvPatches));
    }
}

//- Tell OpenFOAM's caches and function objects that the mesh is another
void announce(fvMesh& mesh)
{
    const label nPatches = mesh.boundaryMesh().size();
    const List<objectMap> no;
    const labelListList noZones;
    const labelList points(mesh.nPoints(), -1), faces(mesh.nFaces(), -1),
        cells(mesh.nCells(), -1);
    const mapPolyMesh map(
        mesh, mesh.nPoints(), mesh.nFaces(), mesh.nCells(), points, no, faces,
        no, no, no, cells, no, no, no, no, points, faces, cells, labelHashSet(),
        labelListList(nPatches), noZones, noZones, noZones, noZones,
        pointField(), mesh.boundaryMesh().patchStarts(), labelList(nPatches, 0),
        autoPtr<scalarField>());
    mesh.topoChanging(true);
    mesh.polyMesh::updateMesh(map);
}

} // namespace

void rhdMeshSwap::install(fvMesh& mesh, rhdMeshLists lists) const
{
    moveZones(mesh, cells);
    mesh.clearOut();
    taskList tasks;
    startFields<scalar>(mesh, *this, tasks);
    startFields<vector>(mesh, *this, tasks);
    startFields<sphericalTensor>(mesh, *this, tasks);
    startFields<symmTensor>(mesh, *this, tasks);
    startFields<tensor>(mesh, *this, tasks);
    resetMesh(mesh, lists);
    for (const auto& task : tasks)
    {
        task();
    }
    announce(mesh);

    // It is found on first use, by all ranks together
    mesh.geometricD();
}

} // namespace Foam
