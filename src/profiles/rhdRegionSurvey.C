// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdRegionSurvey.H"

#include "StringStream.H"

#include <algorithm>

namespace Foam
{

namespace
{

// A centre this far off, in radii, changes a sphere's section by a millionth
constexpr scalar harmlessOffset = 1e-3;

// An apex this far off, against the mesh's extent, is so by rounding alone
constexpr scalar roundedOffset = 1e-10;

// Numbers appear as they were typed, whatever writePrecision says
constexpr int shownDigits = 12;

} // namespace

rhdRegionSurvey::rhdRegionSurvey(const rhdFrame& frame,
                                 const rhdProfile& profile)
    : frame_(frame), regions_(profile.regions()),
      effects_(regions_.size(), missed)
{
}

void rhdRegionSurvey::see(const std::vector<rhdVolumePoint>& samples)
{
    if (std::all_of(effects_.begin(), effects_.end(),
                    [](const effect e) { return e == shown; }))
    {
        return;
    }
    for (const rhdVolumePoint& q : samples)
    {
        effect next = shown;
        for (size_t i = 0; i < regions_.size(); ++i)
        {
            if (regions_[i].contains(q.x))
            {
                effects_[i] = std::max(effects_[i], next);
                next = covered;
            }
        }
    }
}

void rhdRegionSurvey::warn() const
{
    for (size_t i = regions_.size(); i-- > 0;)
    {
        const rhdRegion& region = regions_[i];
        const label most = returnReduce(label(effects_[i]), maxOp<label>());
        if (most == missed)
        {
            Info << "Warning: region '" << region.name << "' touches no cell. "
                 << "Check its place, size and units." << whereSampled().c_str()
                 << endl;
        }
        else if (most == covered)
        {
            Info << "Warning: region '" << region.name << "' sets no cell, "
                 << "since later regions cover it. List it after them." << endl;
        }
        else
        {
            warnOfOffset(region);
        }
    }
}

void rhdRegionSurvey::warnOfOffset(const rhdRegion& region) const
{
    for (const rhdFront& front : region.shape)
    {
        const point nearest = frame_.lift(frame_.project(front.origin()));
        const scalar offset = mag(nearest - front.origin());
        if (front.conical() && offset > roundedOffset * frame_.extent())
        {
            Info << "Warning: this mesh cuts region '" << region.name
                 << "' beside its apex." << whereSampled().c_str()
                 << " Move its apex to " << nearest << "." << endl;
        }
        if (front.spherical() && offset > harmlessOffset * front.radius())
        {
            const scalar left = max(sqr(front.radius()) - sqr(offset), 0.0);
            OStringStream text;
            text.precision(shownDigits);
            text << "Warning: on this mesh, region '" << region.name
                 << "' has the radius " << Foam::sqrt(left) << ", not "
                 << front.radius() << "." << whereSampled().c_str()
                 << " Move its centre to " << nearest << ".";
            Info << text.str().c_str() << endl;
        }
    }
}

std::string rhdRegionSurvey::whereSampled() const
{
    const vector sampled = frame_.toSolver(frame_.lift(Zero));
    const vector directions = frame_.toSolver(vector(0, 1, 2));
    std::string text;
    for (label d = frame_.nDim(); d < vector::nComponents; ++d)
    {
        text += text.empty() ? " Profiles are taken at " : " and ";
        text += vector::componentNames[label(directions[d])];
        text += " = " + std::string(name(sampled[d]));
    }
    return text.empty() ? text : text + '.';
}

} // namespace Foam
