// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdGeometry.H"
#include "refinement/rhdElement.H"

#include <unordered_map>

namespace Foam
{

//- The points of the base mesh, and those that splitting has added. A new
//  point's place does not depend on the cell that asks for it first.
class rhdForestPoints : public rhdElementSplitter::source
{
public:
    rhdForestPoints(const pointField& base, const rhdGeometry& geometry);

    label size() const { return label(points_.size()); }

    const point& at(label pointi) const override { return points_[pointi]; }
    label onEdge(label a, label b) override;
    label onFace(const std::array<label, 4>& corners) override;
    label between(label a, label b) override;

    //- Append a, and then the points that lie on its edge to b, which is one of
    //  a leaf of this level
    void walk(label a, label b, int level, DynamicList<label>& path) const;

    static constexpr std::int8_t unused = -1;

    //- By point: the finest level of a leaf that has it as a corner. Added
    //  points that are unused are forgotten.
    void keep(std::vector<std::int8_t> finest);

private:
    std::vector<point> points_;
    label nBase_;
    std::vector<label> free_;
    std::vector<std::int8_t> finest_;

    //- By the ends of an edge, or of a face's diagonal from its least point
    std::unordered_map<std::uint64_t, label> middles_;

    //- On a polar grid: its centre, and 1 in the directions that radii span
    std::optional<point> centre_;
    vector spanned_;

    point middle(const point& a, const point& b) const;
    label add(const point& x);
};

} // namespace Foam
