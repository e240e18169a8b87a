// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// No work in still gas. A pack whose cells each equal all their neighbours has
// its averages as its point values. While it stays so, with the same averages,
// it is *still*. A face between still packs keeps the flux that it has, and a
// pack whose fluxes stay and cancel needs no update. No bit of the result
// changes.

#include "kernels/reconstruction/CellPack.H"
#include "kernels/physics/State.H"

#include <algorithm>
#include <vector>

namespace rhd
{

class StillGas
{
    enum class Motion : char
    {
        varied,
        uniform,
        still
    };

    std::size_t stride_ = 0;

    //- By pack, and one more that stands for all that is outside them
    std::vector<Motion> motion_;

    //- How many are uniform or still
    int nUniform_ = 0;

    //- By pack too: how many updates in a row have changed nothing
    std::vector<char> idle_;

    //- The states of the uniform packs, as last seen
    std::vector<double> seen_;

    RHD_INLINE bool uniform(const CellPack& cell, const double* states,
                            const double* own) const
    {
        using Pair = std::experimental::simd<
            double, std::experimental::simd_abi::deduce_t<double, 2>>;
        const auto at = [](const double* pair) RHD_INLINE_LAMBDA
        { return Pair(pair, std::experimental::element_aligned); };

        // Most varied packs show it without a look at their lists
        if (own[iE] != own[stride_ * (lanes - 1) + iE])
        {
            return false;
        }
        for (int s = 0; s < cell.nMembers; ++s)
        {
            Pair::mask_type differ(false);
            for (std::size_t v = 0; v < stride_; v += 2)
            {
                for (int i = 0; i < lanes; ++i)
                {
                    differ |= at(states + cell.members[s].lane[i] + v)
                              != at(own + stride_ * i + v);
                }
            }
            if (any_of(differ))
            {
                return false;
            }
        }
        return true;
    }

public:
    StillGas() = default;

    StillGas(int nPacks, std::size_t stride)
        : stride_(stride), motion_(nPacks + 1, Motion::varied),
          idle_(nPacks + 1, 0), seen_(stride * lanes * nPacks)
    {
    }

    //- At each evaluation of a pack: whether it is still
    RHD_INLINE bool look(int pack, const CellPack& cell, const double* states)
    {
        const std::size_t size = stride_ * lanes;
        const double* own = states + size * pack;
        if (!uniform(cell, states, own))
        {
            stir(pack);
            return false;
        }
        double* seen = &seen_[size * pack];
        if (motion_[pack] != Motion::varied
            && std::equal(own, own + size, seen))
        {
            motion_[pack] = Motion::still;
            return true;
        }
        std::copy_n(own, size, seen);
        nUniform_ += motion_[pack] == Motion::varied;
        motion_[pack] = Motion::uniform;
        return false;
    }

    //- Whether the faces between these packs keep their fluxes. If not, the
    //  packs must be updated.
    RHD_INLINE bool spares(const int* packs, int n)
    {
        if (nUniform_ == 0)
        {
            return false;
        }
        int nStill = 0;
        while (nStill < n && motion_[packs[nStill]] == Motion::still)
        {
            ++nStill;
        }
        for (int i = 0; nStill < n && i < n; ++i)
        {
            idle_[packs[i]] = 0;
        }
        return nStill == n;
    }

    //- Whether each of a pack's nStates state arrays holds what an update would
    //  write there
    bool rests(int pack, int nStates) const { return idle_[pack] >= nStates; }

    void noteUpdate(int pack, bool changed)
    {
        idle_[pack] = changed ? 0 : idle_[pack] + 1;
    }

    //- Something else has changed a pack's points, fluxes or states
    void stir(int pack)
    {
        nUniform_ -= motion_[pack] != Motion::varied;
        motion_[pack] = Motion::varied;
        idle_[pack] = 0;
    }

    void stirAll()
    {
        std::fill(motion_.begin(), motion_.end(), Motion::varied);
        nUniform_ = 0;
        std::fill(idle_.begin(), idle_.end(), 0);
    }
};

} // namespace rhd
