// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdGeometry.H"
#include "profiles/rhdFront.H"

#include <array>

namespace Foam
{

// Cuts a cell into simplices that no front crosses. Along a plane the cut is
// exact. Along a curved front the simplices are first halved until the front
// is nearly flat in each.
class rhdCellCutter
{
public:
    // A segment, triangle or tetrahedron in solver coordinates
    struct Simplex
    {
        std::array<point, 4> corners;

        // Negative where it makes up for a dent in the cell
        scalar size;

        // How often it was halved to follow a curved front
        label halvings = 0;
    };

    rhdCellCutter(const rhdFrame& frame, const List<rhdFront>& fronts);

    // The pieces of a cell; none if no front crosses it
    const std::vector<Simplex>& cut(const rhdShape& shape);

    // Whether a front is curved in the cell last cut
    bool curved() const { return curved_; }

    point centre(const Simplex& s) const;

    // Append a rule exact to `degree`, with the radius when axisymmetric
    void appendRule(const Simplex& s, label degree,
                    std::vector<rhdVolumePoint>& rule) const;

    // A point well inside a cell
    static point middle(const rhdShape& shape) { return shape.middle(); }

private:
    // A front that may cross the cell, and how near counts as on it
    struct Crossing
    {
        const rhdFront* front;
        scalar tolerance;

        // How much an implicit front's level varies over the cell
        scalar range = 0;
    };

    using Edge = std::pair<label, label>;

    void findCrossings(const rhdShape& shape);
    void findImplicitCrossing(const rhdShape& shape, const rhdFront& front);
    void cutFacet(const point& apex, const rhdFacet& facet);

    // Cut along crossing k and those after it
    void cutFrom(size_t k, const Simplex& s);
    void cutFlat(size_t k, const Simplex& s,
                 const std::array<scalar, 4>& distances);

    // Whether the implicit front is too bent for a flat cut of s, given its
    // levels at the corners
    bool bendsIn(const Crossing& crossing, const Simplex& s,
                 const std::array<scalar, 4>& levels) const;

    Edge longestEdge(const Simplex& s) const;

    const rhdFrame& frame_;
    label nCorners_;
    List<rhdFront> fronts_;
    std::vector<Crossing> crossings_;
    bool curved_ = false;
    std::vector<Simplex> pieces_;
};

} // namespace Foam
