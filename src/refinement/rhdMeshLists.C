// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdMeshLists.H"

#include "IFstream.H"
#include "Time.H"

namespace Foam
{
namespace
{

//- A file of the undecomposed case, after its header
struct wholeFile
{
    IFstream stream;
    IOobject header;

    wholeFile(const Time& time, const fileName& path)
        : stream(time.globalPath() / path), header(path.name(), ".", time)
    {
        if (!stream.good() || !header.readHeader(stream))
        {
            FatalErrorInFunction
                << "rhdRefinement cannot read " << path << ". Every rank needs "
                << "that file of the undecomposed case: put it back."
                << exit(FatalError);
        }
    }

    Istream& body() { return stream; }
};

faceList readFaces(wholeFile&& file)
{
    if (file.header.headerClassName() != "faceCompactList")
    {
        return faceList(file.stream);
    }
    const labelList starts(file.stream), points(file.stream);
    faceList faces(starts.size() - 1);
    forAll(faces, i)
    {
        faces[i] =
            face(SubList<label>(points, starts[i + 1] - starts[i], starts[i]));
    }
    return faces;
}

} // namespace

labelList rhdReadWholeList(const Time& time, const fileName& path)
{
    return labelList(wholeFile(time, path).body());
}

rhdMeshLists rhdMeshLists::of(const polyMesh& mesh)
{
    rhdMeshLists lists{mesh.points(),
                       mesh.faces(),
                       mesh.faceOwner(),
                       mesh.faceNeighbour(),
                       mesh.boundaryMesh().patchStarts(),
                       {}};
    lists.starts.append(mesh.nFaces());
    return lists;
}

rhdMeshLists rhdMeshLists::readBase(const Time& time)
{
    const fileName folder = "constant/polyMesh";
    rhdMeshLists lists{pointField(wholeFile(time, folder / "points").body()),
                       readFaces({time, folder / "faces"}),
                       rhdReadWholeList(time, folder / "owner"),
                       rhdReadWholeList(time, folder / "neighbour"),
                       {},
                       {}};
    const PtrList<entry> patches(wholeFile(time, folder / "boundary").body());
    for (const entry& patch : patches)
    {
        lists.starts.append(patch.dict().get<label>("startFace"));
    }
    lists.starts.append(lists.faces.size());
    return lists;
}

label rhdMeshLists::nCells() const
{
    return 1 + max(max(owner), neighbour.empty() ? 0 : max(neighbour));
}

} // namespace Foam
