// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdCellGraph.H"

#include <algorithm>

namespace Foam
{

//- The first nCells nodes in an order that keeps neighbours close in memory:
//  recursive bisection, cut at multiples of blockSize. Within a block, cells
//  with the same number of faces come together, since they share SIMD packs.
inline labelList rhdCellOrder(const rhdCellGraph& graph, label nCells,
                              label blockSize)
{
    struct item
    {
        point x;
        label cell;
    };
    std::vector<item> items(nCells);
    for (label celli = 0; celli < nCells; ++celli)
    {
        items[celli] = {graph[celli].centroid, celli};
    }

    std::vector<std::pair<label, label>> open{{0, nCells}};
    while (!open.empty())
    {
        const auto [first, last] = open.back();
        open.pop_back();
        const auto begin = items.begin() + first;
        const auto end = items.begin() + last;
        if (last - first <= blockSize)
        {
            const auto kind = [&](const item& i)
            {
                const rhdCellGraph::node& node = graph[i.cell];
                return node.endLink - node.firstLink;
            };
            std::stable_sort(begin, end,
                             [&](const item& a, const item& b)
                             { return kind(a) < kind(b); });
            continue;
        }
        boundBox box(boundBox::invertedBox);
        std::for_each(begin, end, [&](const item& i) { box.add(i.x); });
        const vector span = box.span();
        const auto along = std::max_element(span.v_, span.v_ + 3) - span.v_;
        const label nBlocks = (last - first + blockSize - 1) / blockSize;
        const label middle = first + nBlocks / 2 * blockSize;
        std::nth_element(begin, items.begin() + middle, end,
                         [=](const item& a, const item& b)
                         { return a.x.v_[along] < b.x.v_[along]; });
        open.emplace_back(first, middle);
        open.emplace_back(middle, last);
    }

    labelList order(nCells);
    std::transform(items.begin(), items.end(), order.begin(),
                   [](const item& i) { return i.cell; });
    return order;
}

} // namespace Foam
