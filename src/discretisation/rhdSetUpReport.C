// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdSetUpReport.H"
#include "mesh/rhdStepLevels.H"

#include "cellSet.H"

namespace Foam
{
namespace
{

using levelList = std::deque<rhdLevel>;

void reportMesh(const rhdProblem& problem, const levelList& levels)
{
    const rhdGeometry& geometry = problem.geometry;
    Info << "Mesh: " << returnReduce(geometry.mesh().nCells(), sumOp<label>())
         << " cells in " << problem.records.nDim << 'D'
         << (geometry.radialPower() == 2 ? ", spherical"
             : geometry.axisymmetric()   ? ", axisymmetric"
                                         : "")
         << (geometry.arcs()    ? ", polar with arcs"
             : geometry.polar() ? ", radial about a point"
                                : "")
         << ", " << problem.records.nMomenta << " velocity components, "
         << rhd::lanes << " cells per SIMD pack" << endl;
    label nCells = 0, nPoints = 0;
    for (const rhdLevel& level : levels)
    {
        nCells += level.residual().cells().halo.nRemote();
        nPoints += level.residual().faces().pointHalo.nRemote();
    }
    if (Pstream::parRun())
    {
        Info << "Largest halo: " << returnReduce(nCells, maxOp<label>())
             << " cells and " << returnReduce(nPoints, maxOp<label>())
             << " face points" << endl;
    }
}

void reportOrders(const rhdProblem& problem, const levelList& levels)
{
    const auto tell = [&](label rhdCellPacks::*count, const char* text)
    {
        label n = 0;
        for (const rhdLevel& level : levels)
        {
            n += level.residual().cells().*count;
        }
        if (reduce(n, sumOp<label>()); n > 0)
        {
            Info << text << ": " << n << endl;
        }
    };
    tell(&rhdCellPacks::nSharing,
         "Cells among equal boxes, which share their weights");
    tell(&rhdCellPacks::nTrimmed, "Cells at order 4 beside open boundaries");
    tell(&rhdCellPacks::nCurved,
         "Cells at order 3 beside curved walls, corners or slanted cells");
    if (problem.scheme.order > 1)
    {
        tell(&rhdCellPacks::nOnWalls,
             "Cells on walls, whose own errors may fall as h^2");
    }

    labelHashSet low;
    for (const rhdLevel& level : levels)
    {
        low.insert(level.residual().cells().lowOrderCells);
    }
    const label nLow = returnReduce(low.size(), sumOp<label>());
    Info << "Cells below order " << problem.scheme.order << ": " << nLow
         << endl;
    if (nLow > 0)
    {
        const polyMesh& mesh = problem.geometry.mesh();
        cellSet set(mesh, "rhdLowOrderCells", low);
        set.instance() = mesh.facesInstance();
        set.write();
        Info << "    No stencil carries their degree. They are in cellSet "
             << set.name() << endl;
    }
}

//- To three digits or so
scalar rounded(scalar ratio)
{
    return ratio < 100 ? std::rint(10 * ratio) / 10 : std::rint(ratio);
}

void noteUnusedSubcycling(const rhdResidual& all)
{
    DynamicList<scalar> rates;
    forAll(all.cells().cellOf, slot)
    {
        if (all.cells().cellOf[slot] != rhdCellPacks::noCell)
        {
            rates.append(
                all.lightRates()[slot / rhd::lanes][slot % rhd::lanes]);
        }
    }
    const scalar gain = rhdStepLevels::gain(rhdStepLevels::sizesFor(rates));
    if (gain > 2)
    {
        Info << "Note: small cells set the step of all. 'subcycling yes;' in "
             << "the rhd block of system/fvSchemes would need about "
             << rounded(gain) << " times fewer cell-steps" << endl;
    }
}

void reportLevels(const levelList& levels)
{
    constexpr scalar uneven = 1.2;

    Info << "Subcycling:" << nl;
    std::vector<scalar> sizes, busiest;
    for (const rhdLevel& level : levels)
    {
        Info << "    level " << label(sizes.size()) << ", deltaT/"
             << word(std::to_string(1L << sizes.size())) << ": "
             << word(std::to_string(long(level.size()))) << " cells" << nl;
        sizes.push_back(level.size());
        const rhdCellPacks& cells = level.residual().cells();
        scalar own = 0;
        for (int pack = 0; pack < cells.nOwnPacks; ++pack)
        {
            own += cells.packs[pack].nCells;
        }
        busiest.push_back(Pstream::nProcs()
                          * returnReduce(own, maxOp<scalar>()));
    }
    Info << "    gain in cell-steps: " << rounded(rhdStepLevels::gain(sizes))
         << endl;

    // All ranks wait for the busiest on each level
    const scalar excess =
        rhdStepLevels::work(busiest) / rhdStepLevels::work(sizes);
    if (levels.size() > 1 && excess > uneven)
    {
        Info << "Note: the ranks share the levels unevenly, so a step takes "
             << rounded(excess) << " times as long as it need. rhdDecompose "
             << "makes a decomposition by work" << endl;
    }
}

} // namespace

void rhdReportSetUp(const rhdProblem& problem, const levelList& levels)
{
    reportMesh(problem, levels);
    reportOrders(problem, levels);
    const int digits = Info().precision(6);
    problem.scheme.subcycling ? reportLevels(levels)
                              : noteUnusedSubcycling(levels.front().residual());
    Info().precision(digits);
}

} // namespace Foam
