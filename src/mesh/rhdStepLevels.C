// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdStepLevels.H"

#include <array>
#include <numeric>

namespace Foam
{
namespace
{

//- The cells across a level, at least: as far as a face's flux looks
constexpr label thickness = 3;

//- More halvings than this would outlast any run
constexpr label mostHalvings = 40;

//- How often each cell could double the step of the smallest
labelList doublings(const scalarList& rates)
{
    // Cells that halving has made must not sit on a threshold
    constexpr scalar leeway = 1.0137;

    const scalar fastest = leeway * gMax(rates);
    labelList result(rates.size());
    forAll(rates, i)
    {
        result[i] = rates[i] > std::ldexp(fastest, -mostHalvings)
                        ? std::ilogb(fastest / rates[i])
                        : mostHalvings;
    }
    return result;
}

//- The sizes of the levels, less those that would save next to nothing
std::vector<scalar> chooseSizes(const labelList& doublings)
{
    // Each is a ratio of cell-steps
    constexpr scalar negligible = 1.03;
    constexpr scalar leastGain = 1.3;

    std::vector<scalar> sizes(mostHalvings + 1, 0);
    for (const label n : doublings)
    {
        ++sizes[mostHalvings - n];
    }
    for (scalar& size : sizes)
    {
        reduce(size, sumOp<scalar>());
    }
    const scalar best = rhdStepLevels::gain(sizes);
    while (sizes.size() > 1)
    {
        std::vector<scalar> fewer(sizes.begin() + 1, sizes.end());
        fewer.front() += sizes.front();
        if (best > leastGain && negligible * rhdStepLevels::gain(fewer) < best)
        {
            break;
        }
        sizes = fewer;
    }
    return sizes;
}

} // namespace

scalar rhdStepLevels::work(const std::vector<scalar>& sizes)
{
    return std::accumulate(sizes.begin(), sizes.end(), 0.0,
                           [](scalar sum, scalar n) { return sum / 2 + n; });
}

scalar rhdStepLevels::gain(const std::vector<scalar>& sizes)
{
    return std::accumulate(sizes.begin(), sizes.end(), 0.0)
           / max(work(sizes), VSMALL);
}

std::vector<scalar> rhdStepLevels::sizesFor(const scalarList& rates)
{
    return chooseSizes(doublings(rates));
}

rhdStepLevels::rhdStepLevels(const polyMesh& mesh, const rhdCellGraph& graph,
                             const rhdCoupledFaces& coupled, bool wanted)
    : mesh_(mesh), owner_(mesh.faceOwner()), neighbour_(mesh.faceNeighbour())
{
    if (!wanted)
    {
        sizes_ = {returnReduce(scalar(mesh_.nCells()), sumOp<scalar>())};
        return;
    }
    scalarList rates(mesh.nCells());
    forAll(rates, celli)
    {
        rates[celli] = graph.surface(celli) / graph[celli].measure;
    }
    level_ = doublings(rates);
    thicken(coupled);
    sizes_ = chooseSizes(level_);
    for (label& level : level_)
    {
        level = max(count() - 1 - level, 0);
    }
    exchange(coupled);
}

void rhdStepLevels::exchange(const rhdCoupledFaces& coupled)
{
    scalarList levels(level_.size());
    std::copy(level_.begin(), level_.end(), levels.begin());
    const scalarList theirs = coupled.behind(levels);
    behind_.resize(theirs.size());
    std::transform(theirs.begin(), theirs.end(), behind_.begin(),
                   [](scalar level) { return label(level); });
}

//- Lower the doublings in level_, until one more takes `thickness` faces
void rhdStepLevels::thicken(const rhdCoupledFaces& coupled)
{
    for (label& n : level_)
    {
        n = thickness * (n + 1) - 1;
    }
    DynamicList<label> open(identity(mesh_.nCells()));
    const auto lower = [&](label celli, label beside)
    {
        if (level_[celli] > beside + 1)
        {
            level_[celli] = beside + 1;
            open.append(celli);
        }
    };
    do
    {
        for (label i = 0; i < open.size(); ++i)
        {
            for (const label facei : mesh_.cells()[open[i]])
            {
                if (mesh_.isInternalFace(facei))
                {
                    lower(mesh_.faceOwner()[facei]
                              + mesh_.faceNeighbour()[facei] - open[i],
                          level_[open[i]]);
                }
            }
        }
        open.clear();
        exchange(coupled);
        forAll(behind_, b)
        {
            lower(mesh_.faceOwner()[mesh_.nInternalFaces() + b], behind_[b]);
        }
    } while (returnReduce(!open.empty(), orOp<bool>()));
    for (label& n : level_)
    {
        n /= thickness;
    }
}

} // namespace Foam
