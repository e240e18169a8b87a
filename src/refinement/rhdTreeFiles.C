// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdTreeFiles.H"
#include "fields/rhdTimeDirectory.H"

#include "Time.H"
#include "labelIOList.H"

namespace Foam::rhdTreeFiles
{
namespace
{

IOobject file(const polyMesh& mesh, const word& name,
              IOobject::readOption reading)
{
    return {name,
            mesh.facesInstance(),
            polyMesh::meshSubDir,
            mesh,
            reading,
            IOobject::NO_WRITE,
            false};
}

bool holds(const polyMesh& mesh, const word& name)
{
    return returnReduce(rhdTimeDirectory::holds(mesh, mesh.facesInstance(),
                                                name, polyMesh::meshSubDir),
                        andOp<bool>());
}

labelList readList(const polyMesh& mesh, const word& name)
{
    return labelIOList(file(mesh, name, IOobject::MUST_READ));
}

void writeList(const polyMesh& mesh, const word& name, const labelUList& values)
{
    rhdTimeDirectory::write(
        labelIOList(file(mesh, name, IOobject::NO_READ), values));
}

void refuseBase(const polyMesh& mesh)
{
    FatalErrorInFunction
        << "The mesh in " << (Pstream::parRun() ? "processor*/" : "")
        << word(mesh.facesInstance()) << "/polyMesh is no refinement of that "
        << "in constant/polyMesh. Put back the base mesh that it was made "
        << "from, or start again from fields that have no polyMesh beside them."
        << exit(FatalError);
}

labelList readOwnLeaves(const polyMesh& mesh)
{
    if (!Pstream::parRun())
    {
        return identity(mesh.nCells());
    }
    for (const char* name : {"rhdLeaves", "cellProcAddressing"})
    {
        if (holds(mesh, name))
        {
            return readList(mesh, name);
        }
    }
    FatalErrorInFunction
        << "rhdRefinement needs a mesh that decomposePar has split, and "
        << "processor*/" << word(mesh.facesInstance()) << "/polyMesh has no "
        << "cellProcAddressing. Join it with reconstructParMesh first."
        << exit(FatalError);
    return {};
}

labelList readLevels(const polyMesh& mesh, const rhdLeafOwners& owners)
{
    if (holds(mesh, "rhdTrees"))
    {
        const labelList own = readList(mesh, "rhdTrees");
        if (own.size() != mesh.nCells())
        {
            refuseBase(mesh);
        }
        const Field<label> all = owners.byLeaf(own);
        return labelList(static_cast<const labelUList&>(all));
    }
    const fileName whole =
        mesh.facesInstance() / polyMesh::meshSubDir / "rhdTrees";
    if (!isFile(mesh.time().globalPath() / whole))
    {
        FatalErrorInFunction
            << "The mesh in " << word(mesh.facesInstance()) << "/polyMesh has "
            << "no file rhdTrees, so rhdRefinement has not made it. Join a "
            << "parallel run with rhdReconstruct. To refine from any other "
            << "mesh, move it to constant/polyMesh." << exit(FatalError);
    }
    return rhdReadWholeList(mesh.time(), whole);
}

//- Whether a cell has the corners of a leaf, as far as rounded files can tell
bool matches(const polyMesh& mesh, label celli, const rhdForest& forest,
             label i)
{
    const rhdForest::node& node = forest[i];
    if (!node.element)
    {
        return mesh.cells()[celli].size() >= forest.facesOfWhole(i).size();
    }
    const scalar radius = forest.ball(i).second;
    const labelList own = mesh.cells()[celli].labels(mesh.faces());
    const auto found = [&](label corner)
    {
        const point& x = forest.points().at(corner);
        return std::any_of(own.begin(), own.end(),
                           [&](label pointi) {
                               return mag(mesh.points()[pointi] - x)
                                      < 1e-6 * radius + 1e-5 * mag(x);
                           });
    };
    const auto& corners = node.element->points;
    return std::all_of(&corners[0], &corners[0] + node.element->n, found)
           && std::all_of(&corners[4], &corners[4] + node.element->n, found);
}

//- ParaView opens a rank's folder only if that has a constant mesh, and
//  decomposePar makes none from a refined time. Any will do.
void provideConstant(const Time& time)
{
    const fileName own = time.timePath() / polyMesh::meshSubDir;
    const fileName folder = time.path() / time.constant();
    if (isDir(own) && !isDir(folder / polyMesh::meshSubDir))
    {
        mkDir(folder);
        cp(own, folder);
    }
}

} // namespace

bool refined(const polyMesh& mesh)
{
    return mesh.facesInstance() != mesh.time().constant();
}

rhdMeshLists readBase(const polyMesh& mesh)
{
    if (!refined(mesh) && !Pstream::parRun())
    {
        return rhdMeshLists::of(mesh);
    }
    rhdMeshLists base = rhdMeshLists::readBase(mesh.time());
    if (base.starts.size() != mesh.boundaryMesh().nNonProcessor() + 1)
    {
        refuseBase(mesh);
    }
    return base;
}

bool grow(rhdForest& forest, const labelUList& levels)
{
    label next = 0;
    bool possible = true;
    forest.forEachNode(
        [&](label i)
        {
            const int level = forest[i].level;
            possible =
                possible && next < levels.size() && levels[next] >= level;
            if (possible && levels[next] == level)
            {
                ++next;
            }
            else if (possible && forest[i].leaf())
            {
                possible =
                    forest.split(i, labelMax) == rhdForest::outcome::split;
            }
        });
    forest.numberLeaves();
    return possible && forest.nLeaves() == levels.size();
}

rhdLeafOwners read(rhdForest& forest, const polyMesh& mesh)
{
    rhdLeafOwners owners = rhdLeafOwners::gather(readOwnLeaves(mesh));
    bool same =
        returnReduce(owners.own().size() == mesh.nCells(), andOp<bool>())
        && (!refined(mesh) || grow(forest, readLevels(mesh, owners)))
        && forest.nLeaves() == owners.ranks().size();
    for (label celli = 0; same && celli < mesh.nCells(); ++celli)
    {
        same =
            matches(mesh, celli, forest, forest.leaves()[owners.own()[celli]]);
    }
    if (!returnReduce(same, andOp<bool>()))
    {
        refuseBase(mesh);
    }
    return owners;
}

void write(polyMesh& mesh, const rhdForest& forest, const rhdLeafOwners& owners)
{
    mesh.setInstance(mesh.time().timeName(), IOobject::NO_WRITE);
    const unsigned digits =
        IOstream::defaultPrecision(std::numeric_limits<scalar>::max_digits10);
    for (const char* name :
         {"points", "faces", "owner", "neighbour", "boundary"})
    {
        rhdTimeDirectory::write(mesh.lookupObject<regIOobject>(name));
    }
    if (!mesh.cellZones().empty())
    {
        rhdTimeDirectory::write(mesh.cellZones());
    }
    IOstream::defaultPrecision(digits);
    labelList levels(mesh.nCells());
    forAll(levels, celli)
    {
        levels[celli] = forest[forest.leaves()[owners.own()[celli]]].level;
    }
    writeList(mesh, "rhdTrees", levels);
    if (Pstream::parRun())
    {
        writeList(mesh, "rhdLeaves", owners.own());
        provideConstant(mesh.time());
    }
}

void remove(const polyMesh& mesh)
{
    if (rhdTimeDirectory::holds(mesh, mesh.time().timeName(), "rhdTrees",
                                polyMesh::meshSubDir))
    {
        rmDir(mesh.time().timePath() / polyMesh::meshSubDir);
    }
}

} // namespace Foam::rhdTreeFiles
