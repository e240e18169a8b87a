// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/simd/Pack.H"

#include <vector>

namespace rhd
{

//- Room that grows to the largest request, and is kept between packs
class Room
{
    std::vector<Pack> packs_;

public:
    //- n rows of Width packs. They replace those of the last request.
    template<int Width>
    Pack (*rows(int n))[Width]
    {
        const std::size_t size = std::size_t(n) * Width;
        if (packs_.size() < size)
        {
            packs_.resize(size);
        }
        return reinterpret_cast<Pack(*)[Width]>(packs_.data());
    }
};

//- A room for each array that the reconstruction of a pack works on. The
//  function that fills an array asks for its size.
struct Scratch
{
    //- By member: its state, less the cell's
    Room differences;

    //- By point, then for the remainder: its state, less the cell's
    Room deviations;

    //- With face means, by face point: the flux's correction, and for tracers
    //  the covariance of the place and of the normal velocity
    Room corrections, drifts;

    //- The coefficients of the fitted polynomials
    Room candidates;

    //- For WENO: those in waves, and by linear candidate its weights
    Room waves, weights;

    //- At a front: the waves, by member and by point
    Room memberWaves, pointWaves;

    //- By tracer: its differences, polynomial, and smooth and bounded values
    Room tracerDifferences, tracerRows, tracerValues, tracerFronts;

    //- By tracer and face point: the correction of its flux
    Room tracerCorrections;

    //- By point: the factor that all tracers share
    Room tracerFactors;
};

} // namespace rhd
