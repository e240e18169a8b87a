// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "face.H"

#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace Foam
{

//- A cell that can be split: a triangle or a quadrilateral, and the points
//  above its corners. Those may repeat, as in a tetrahedron or on a wedge's
//  axis. Side 0 is the base, whose normal points outwards, side 1 the top, and
//  side 2 + i stands on the edge from corner i.
struct rhdElement
{
    enum class kind : char
    {
        //- Split across its height, its base, or both
        segment,
        polygon,
        prism,

        tetrahedron
    };

    static constexpr int mostSides = 6;

    kind how;

    //- The corners of the base
    std::int8_t n;

    //- Those of the base, and from 4 on those of the top
    std::array<label, 8> points;

    int nSides() const { return n == 3 ? 5 : mostSides; }

    int nChildren() const
    {
        return how == kind::segment ? 2 : how == kind::polygon ? 4 : 8;
    }

    //- A side's points, outwards and each once. Fewer than three are no face.
    struct loop
    {
        int size = 0;
        std::array<label, 4> points{};

        const label* begin() const { return points.data(); }
        const label* end() const { return points.data() + size; }
    };

    loop side(int s) const;

    //- From a cell's faces, all turned outwards. The base must be the first.
    //  Nothing, if they are not those of such a cell.
    static std::optional<rhdElement> of(const std::vector<face>& faces,
                                        kind how);
};

//- Makes an element's children
class rhdElementSplitter
{
public:
    //- Where new points come from
    struct source
    {
        virtual ~source() = default;
        virtual const point& at(label pointi) const = 0;
        virtual label onEdge(label a, label b) = 0;
        virtual label onFace(const std::array<label, 4>& corners) = 0;
        virtual label between(label a, label b) = 0;
    };

    struct child
    {
        rhdElement element;

        //- By side: the parent's side that it lies in, or -1
        std::array<std::int8_t, rhdElement::mostSides> within;
    };

    static std::vector<child> split(const rhdElement& parent, source& points);
};

} // namespace Foam
