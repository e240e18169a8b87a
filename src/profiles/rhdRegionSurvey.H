// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdGeometry.H"
#include "profiles/rhdProfile.H"

namespace Foam
{

// Finds the regions of a profile that do not end up on the mesh as they were
// written
class rhdRegionSurvey
{
public:
    rhdRegionSurvey(const rhdFrame& frame, const rhdProfile& profile);

    // Take note of the points, in mesh coordinates, that gave a cell its state
    void see(const std::vector<rhdVolumePoint>& samples);

    // Once all cells are seen: warn of each region that set none, and of each
    // sphere or cone centred beside a 1D or 2D mesh. Collective.
    void warn() const;

private:
    // The most that a region has done, in increasing order
    enum effect
    {
        missed,
        covered,
        shown
    };

    void warnOfOffset(const rhdRegion& region) const;
    std::string whereSampled() const;

    const rhdFrame& frame_;
    std::vector<rhdRegion> regions_;
    std::vector<effect> effects_;
};

} // namespace Foam
