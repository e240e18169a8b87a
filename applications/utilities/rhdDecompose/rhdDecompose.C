// SPDX-License-Identifier: GPL-3.0-or-later

// Assigns cells to ranks for a run with subcycling. The levels step in turn, so
// every rank gets an equal share of each.

#include "input/rhdCase.H"
#include "input/rhdInput.H"
#include "kernels/simd/cpuCheck.H"
#include "mesh/rhdStepLevels.H"
#include "models/rhdProperties.H"

#include "IOdictionary.H"
#include "Time.H"
#include "argList.H"
#include "fvMesh.H"
#include "labelIOList.H"

using namespace Foam;

namespace
{

//- Shares out the cells of one level, by recursive bisection
class bisector
{
    const fvMesh& mesh_;
    labelList& rankOf_;

    //- By cell: whether it lies below the cut that is being tried
    std::vector<signed char> side_;

    //- Sort the cells about `middle` along an axis, and count the faces cut
    label cut(label* begin, label* middle, label* end, direction axis)
    {
        const vectorField& centres = mesh_.cellCentres();
        std::nth_element(begin, middle, end,
                         [&](label a, label b) {
                             return std::pair(centres[a][axis], a)
                                    < std::pair(centres[b][axis], b);
                         });
        std::for_each(begin, middle, [&](label celli) { side_[celli] = 1; });
        label nFaces = 0;
        for (const label* celli = middle; celli < end; ++celli)
        {
            for (const label other : mesh_.cellCells()[*celli])
            {
                nFaces += side_[other];
            }
        }
        std::for_each(begin, middle, [&](label celli) { side_[celli] = 0; });
        return nFaces;
    }

public:
    bisector(const fvMesh& mesh, labelList& rankOf)
        : mesh_(mesh), rankOf_(rankOf), side_(mesh.nCells(), 0)
    {
    }

    void share(label* begin, label* end, label firstRank, label nRanks)
    {
        if (nRanks == 1)
        {
            std::for_each(begin, end,
                          [&](label celli) { rankOf_[celli] = firstRank; });
            return;
        }
        const label nBelow = nRanks / 2;
        label* middle = begin + (end - begin) * nBelow / nRanks;
        std::pair<label, direction> best{labelMax, 0};
        for (direction axis = 0; axis < vector::nComponents; ++axis)
        {
            if (mesh_.geometricD()[axis] > 0)
            {
                best = std::min(best, {cut(begin, middle, end, axis), axis});
            }
        }
        cut(begin, middle, end, best.second);
        share(begin, middle, firstRank, nBelow);
        share(middle, end, firstRank + nBelow, nRanks - nBelow);
    }
};

IOdictionary readDecomposeParDict(const Time& time)
{
    const IOobject file("decomposeParDict", time.system(), time,
                        IOobject::MUST_READ);
    if (!isFile(file.objectPath()))
    {
        FatalErrorInFunction
            << "There is no system/decomposeParDict. Write one, with "
            << "'numberOfSubdomains 4; method manual; coeffs { dataFile "
            << "\"cellRanks\"; }', say." << exit(FatalError);
    }
    return IOdictionary(file);
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Write constant/cellRanks, which gives each rank an equal "
                     "share of the work of a run with subcycling. "
                     "decomposePar's manual method reads it.");
    argList::noParallel();
    argList::noFunctionObjects();
#include "setRootCase.H"
    autoPtr<Time> time = rhdCase::openTime(args);
    const autoPtr<fvMesh> opened = rhdCase::openMesh(*time);
    const fvMesh& mesh = *opened;
    const IOdictionary dict = readDecomposeParDict(*time);
    const auto nRanks = dict.get<label>("numberOfSubdomains");
    if (nRanks < 1)
    {
        FatalIOErrorInFunction(dict)
            << "numberOfSubdomains must be 1 or more." << exit(FatalIOError);
    }

    const rhdGeometry geometry(mesh, rhdProperties::New(mesh));
    const globalIndex numbering(mesh.nCells());
    const rhdCoupledFaces coupled(geometry, numbering, 1);
    const rhdCellGraph graph(geometry, numbering, coupled,
                             boolList(mesh.boundaryMesh().size(), false), 1, 1);
    const rhdStepLevels levels(mesh, graph, coupled, true);
    List<DynamicList<label>> cellsOf(levels.count());
    for (label celli = 0; celli < mesh.nCells(); ++celli)
    {
        cellsOf[levels.of(celli)].append(celli);
    }
    labelIOList rankOf(IOobject("cellRanks", mesh.facesInstance(), mesh),
                       mesh.nCells());
    bisector cutter(mesh, rankOf);
    for (DynamicList<label>& cells : cellsOf)
    {
        cutter.share(cells.begin(), cells.end(), 0, nRanks);
    }
    if (!rankOf.write())
    {
        FatalErrorInFunction << "Could not write " << rankOf.objectPath()
                             << ". Make room, or allow it." << exit(FatalError);
    }
    Info << "Shared " << levels.count() << " levels among " << nRanks
         << " ranks, in " << rankOf.instance() / rankOf.name() << nl;
    if (dict.getOrDefault<word>("method", "") != "manual")
    {
        Info << "Note: decomposePar reads it if system/decomposeParDict has "
             << "'method manual; coeffs { dataFile \"cellRanks\"; }'" << nl;
    }
    Info << nl << "End" << nl << endl;
    return 0;
}
