// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdCellPacks.H"

#include <map>

namespace Foam
{

//- The records that hold the values at a face's points, on one of its sides
struct rhdPointRun
{
    label first = 0;
    label step = 0;

    label operator[](size_t point) const { return first + label(point) * step; }
};

//- Hands out the records of point values. A cell pack holds its records from
//  its reconstruction until the last of its faces is done. They then go to a
//  later pack, so that the sweep keeps writing to memory that is in the cache.
class rhdPointPool
{
public:
    rhdPointPool(rhdCellPacks& cells, const polyMesh& mesh,
                 const rhd::Records& records);

    //- Give a cell pack its records, and set its firstPoint
    void allocate(label pack);

    //- A face will read the records of the cell in this slot
    void hold(label slot);

    //- That face is done
    void release(label slot);

    //- Where a cell, whose pack has its records, puts its values on a face
    rhdPointRun pointsOf(label facei, label slot) const;

    //- Records that belong to no cell, and are never reused
    rhdPointRun append(size_t nPoints);

    //- The number of records that the sweep needs
    label size() const { return size_; }

private:
    rhdCellPacks& cells_;
    const polyMesh& mesh_;
    size_t stride_;
    label size_ = 0;

    //- By cell pack
    labelList firstRecord_, nHolds_;

    //- By a pack's number of points: the first records of those given back
    std::map<int, std::vector<label>> unused_;
};

} // namespace Foam
