// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/Pack.H"

#include <algorithm>
#include <vector>

namespace rhd
{

//- Room for n rows, kept between calls. Use tells the callers apart.
template<int NV, int Use>
Pack (*scratchRows(int n))[NV]
{
    static thread_local std::vector<Pack> room;
    room.resize(std::max<std::size_t>(room.size(), std::size_t(n) * NV));
    return reinterpret_cast<Pack(*)[NV]>(room.data());
}

} // namespace rhd
