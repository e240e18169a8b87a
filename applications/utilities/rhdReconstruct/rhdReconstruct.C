// SPDX-License-Identifier: GPL-3.0-or-later

// Joins the times of a parallel run with refinement. Each time's mesh is made
// again from the ranks' trees, so it is that of a run on one rank.

#include "joinedField.H"
#include "fields/rhdTimeDirectory.H"
#include "input/rhdCase.H"
#include "kernels/simd/cpuCheck.H"
#include "refinement/rhdRefinement.H"

#include "IOobjectList.H"
#include "argList.H"
#include "labelIOList.H"
#include "timeSelector.H"

using namespace Foam;

namespace
{

PtrList<Time> openRanks(const argList& args)
{
    PtrList<Time> ranks(fileHandler().nProcs(args.path()));
    if (ranks.empty())
    {
        FatalErrorInFunction << "There are no processor folders to join. Run "
                             << "decomposePar and rhdFoam -parallel first."
                             << exit(FatalError);
    }
    const_cast<fileOperation&>(fileHandler()).setNProcs(ranks.size());
    forAll(ranks, i)
    {
        ranks.set(i, new Time(Time::controlDictName, args.rootPath(),
                              args.caseName() / ("processor" + name(i))));
    }
    return ranks;
}

labelList readList(const Time& rank, const word& name)
{
    return labelIOList(IOobject(name, rank.timeName(), polyMesh::meshSubDir,
                                rank, IOobject::MUST_READ, IOobject::NO_WRITE,
                                false));
}

//- By leaf, at the ranks' time. A leaf that no rank names has -1.
struct leafList
{
    labelList ranks, levels;

    explicit leafList(const PtrList<Time>& from)
    {
        DynamicList<label> leaves, levelOf, rankOf;
        forAll(from, rank)
        {
            leaves.append(readList(from[rank], "rhdLeaves"));
            levelOf.append(readList(from[rank], "rhdTrees"));
            levelOf.resize(leaves.size(), -1);
            rankOf.resize(leaves.size(), rank);
        }
        ranks.resize(leaves.size(), -1);
        levels = ranks;
        forAll(leaves, i)
        {
            if (leaves[i] >= 0 && leaves[i] < leaves.size())
            {
                ranks[leaves[i]] = rankOf[i];
                levels[leaves[i]] = levelOf[i];
            }
        }
    }
};

void joinFields(const PtrList<Time>& ranks, const polyMesh& mesh,
                const labelUList& rankOf)
{
    const IOobjectList files(ranks[0], ranks[0].timeName());
    for (const word& name : files.sortedNames())
    {
        if (joinedField::joins(*files[name]))
        {
            rhdTimeDirectory::write(
                joinedField(*files[name], ranks, mesh, rankOf));
        }
        else
        {
            Info << "Note: " << name << " is no field of cells, and stays in "
                 << "the processor folders" << endl;
        }
    }
}

void joinTime(Time& time, const PtrList<Time>& ranks)
{
    const instant at(ranks[0].value(), ranks[0].timeName());
    dictionary state;
    for (const Time& rank : ranks)
    {
        state = rhdTimeDirectory::readState(rank);
    }
    state.remove("complete");
    const leafList leaves(ranks);
    time.setTime(instant(-VGREAT, time.constant()), 0);
    autoPtr<fvMesh> mesh = rhdCase::openMesh(time);
    rhdRefinement refinement(*mesh, {});
    time.setTime(at, 0);
    if (!refinement.growTo(leaves.levels))
    {
        FatalErrorInFunction
            << "The mesh in processor*/" << at.name() << " is no refinement of "
            << "that in constant/polyMesh. Put back the base mesh that it was "
            << "made from, and the folders of all ranks." << exit(FatalError);
    }
    if (!state.empty())
    {
        rhdTimeDirectory::writeState(*mesh, state, false);
    }
    refinement.writeMesh();
    joinFields(ranks, *mesh, leaves.ranks);
    if (!state.empty())
    {
        fileHandler().cp(
            fileHandler().filePath(ranks[0].timePath() / "uniform"),
            time.timePath());
        rhdTimeDirectory::writeState(*mesh, state, true);
    }
    Info << "Joined time " << at.name()
         << ". Cells by level: " << refinement.census().c_str() << endl;
}

//- Whether the undecomposed case holds all of a time
bool joined(const Time& time, const word& name)
{
    return rhdTimeDirectory::holds(time, name, "E")
           && rhdTimeDirectory::complete(time, name);
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Join the times of a parallel run of rhdFoam with "
                     "refinement: their meshes, trees and fields");
    argList::noParallel();
    argList::noFunctionObjects();
    timeSelector::addOptions(false);
    argList::addBoolOption("newTimes", "Only times that are not joined yet");
#include "setRootCase.H"
    autoPtr<Time> time = rhdCase::openTime(args);
    PtrList<Time> ranks = openRanks(args);
    bool any = false;
    for (const instant& at : timeSelector::select(ranks[0].times(), args))
    {
        if (!rhdTimeDirectory::holds(ranks[0], at.name(), "rhdLeaves",
                                     polyMesh::meshSubDir))
        {
            continue;
        }
        any = true;
        for (Time& rank : ranks)
        {
            rank.setTime(at, 0);
        }
        if (!args.found("newTimes") || !joined(*time, at.name()))
        {
            joinTime(*time, ranks);
        }
    }
    if (!any)
    {
        FatalErrorInFunction
            << "None of the chosen times in the processor folders was written "
            << "with rhdRefinement. Join other runs with reconstructPar."
            << exit(FatalError);
    }
    Info << nl << "End" << nl << endl;
    return 0;
}
