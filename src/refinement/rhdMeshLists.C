// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdMeshLists.H"

#include "Time.H"
#include "polyBoundaryMeshEntries.H"

namespace Foam
{

rhdMeshLists rhdMeshLists::of(const polyMesh& mesh)
{
    rhdMeshLists lists{mesh.points(), mesh.faces(), mesh.faceOwner(),
                       mesh.faceNeighbour(), mesh.boundaryMesh().patchStarts()};
    lists.starts.append(mesh.nFaces());
    return lists;
}

rhdMeshLists rhdMeshLists::readBase(const polyMesh& mesh)
{
    const auto file = [&](const word& name)
    {
        return IOobject(name, mesh.time().constant(), polyMesh::meshSubDir,
                        mesh, IOobject::MUST_READ, IOobject::NO_WRITE, false);
    };
    rhdMeshLists lists{pointIOField(file("points")),
                       faceCompactIOList(file("faces")),
                       labelIOList(file("owner")),
                       labelIOList(file("neighbour")),
                       {}};
    const polyBoundaryMeshEntries entries(file("boundary"));
    for (const entry& patch : static_cast<const PtrList<entry>&>(entries))
    {
        lists.starts.append(patch.dict().get<label>("startFace"));
    }
    lists.starts.append(lists.faces.size());
    return lists;
}

} // namespace Foam
