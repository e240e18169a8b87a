// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/simd/Pack.H"
#include "mesh/rhdCellGraph.H"

#include <algorithm>

namespace Foam
{

//- Some nodes in an order that keeps neighbours close in memory: recursive
//  bisection, cut at multiples of blockSize, and within a block at multiples of
//  a SIMD pack. Cells of a block with the same number of faces come together,
//  so that they share packs.
inline labelList rhdCellOrder(const rhdCellGraph& graph,
                              const labelUList& nodes, label blockSize)
{
    struct item
    {
        point x;
        label cell;
    };
    const label nCells = nodes.size();
    std::vector<item> items(nCells);
    forAll(nodes, i)
    {
        items[i] = {graph[nodes[i]].centroid, nodes[i]};
    }

    std::vector<std::pair<label, label>> open{{0, nCells}};
    while (!open.empty())
    {
        const auto [first, last] = open.back();
        open.pop_back();
        const auto begin = items.begin() + first;
        const auto end = items.begin() + last;
        if (last - first <= rhd::lanes)
        {
            continue;
        }
        boundBox box(boundBox::invertedBox);
        std::for_each(begin, end, [&](const item& i) { box.add(i.x); });
        const vector span = box.span();
        const auto along = std::max_element(span.v_, span.v_ + 3) - span.v_;
        const label unit = last - first > blockSize ? blockSize : rhd::lanes;
        const label nUnits = (last - first + unit - 1) / unit;
        const label middle = first + nUnits / 2 * unit;
        std::nth_element(begin, items.begin() + middle, end,
                         [=](const item& a, const item& b)
                         { return a.x.v_[along] < b.x.v_[along]; });
        open.emplace_back(first, middle);
        open.emplace_back(middle, last);
    }

    const auto kind = [&](const item& i)
    { return graph[i.cell].endLink - graph[i.cell].firstLink; };
    for (label first = 0; first < nCells; first += blockSize)
    {
        std::stable_sort(items.begin() + first,
                         items.begin() + min(first + blockSize, nCells),
                         [&](const item& a, const item& b)
                         { return kind(a) < kind(b); });
    }

    labelList order(nCells);
    std::transform(items.begin(), items.end(), order.begin(),
                   [](const item& i) { return i.cell; });
    return order;
}

} // namespace Foam
