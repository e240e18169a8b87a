// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "profiles/rhdCellCutter.H"
#include "profiles/rhdProfile.H"

namespace Foam
{

struct rhdCellAverage
{
    rhdConserved conserved;

    // Recovered from the conserved average. In a uniform cell it is exactly
    // the profile's state; in vacuum rho and p are zero.
    rhdPrimitive primitive;

    // D times each tracer
    List<scalar> tracerDensities;
};

// Averages the conserved variables of a profile over cells. A cell's result
// depends on its shape alone, and not on any numbering.
class rhdCellAverager
{
public:
    rhdCellAverager(const rhdGeometry& geometry, const rhdProfile& profile,
                    const rhdGas& gas, wordList tracers, scalar time);

    // Valid until the next call
    const rhdCellAverage& average(label celli);

    // Straight after `average`: its points, in mesh coordinates
    const std::vector<rhdVolumePoint>& samples() const { return samples_; }

    // The length, area or volume of the cell last averaged, with the frame's
    // weight
    scalar measure();

private:
    // Whether one sample at a solver point stands for the gas round it
    bool uniformAround(const point& x) const;

    // Whether the carried parts of a uniform state vary from place to place
    bool turns(const rhdPrimitive& state) const;

    void chooseSamples();
    void sumSamples();
    void averageTracers();

    const rhdGeometry& geometry_;
    const rhdProfile& profile_;
    const rhdGas& gas_;
    wordList tracers_;
    scalar time_;
    label degree_;
    rhdCellCutter cutter_;

    rhdShape shape_;
    std::vector<rhdVolumePoint> samples_;
    std::vector<scalar> masses_;
    rhdCellAverage result_{};
};

} // namespace Foam
