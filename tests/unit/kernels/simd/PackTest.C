// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "kernels/simd/Arena.H"

#include <gtest/gtest.h>

#include <numeric>

namespace
{

using rhd::lanes;
using rhd::Pack;

template<int N>
void checkRoundTrip()
{
    // A group to spare between records shows any stray store
    constexpr int stride = rhd::padded(N) + rhd::groupSize;
    std::vector<double> from(4 * lanes * stride), to(lanes * stride, -1);
    std::iota(from.begin(), from.end(), 1);
    rhd::Offsets at{};
    for (int i = 0; i < lanes; ++i)
    {
        at.lane[i] = (7 * i + 3) % (4 * lanes) * stride;
    }

    Pack gathered[N], loaded[N];
    rhd::gather<N>(from.data(), at, gathered);
    rhd::store<N>(gathered, to.data(), stride);
    rhd::load<N>(to.data(), stride, loaded);
    for (int i = 0; i < lanes; ++i)
    {
        for (int v = 0; v < stride; ++v)
        {
            const double blank = v < rhd::paired(N) ? 0 : -1;
            const double expected = v < N ? from[at.lane[i] + v] : blank;
            ASSERT_EQ(to[i * stride + v], expected) << N << " values";
            ASSERT_TRUE(
                v >= N
                || (gathered[v][i] == expected && loaded[v][i] == expected));
        }
    }
}

} // namespace

TEST(Pack, GatherStoreAndLoadTransposeRecords)
{
    checkRoundTrip<1>();
    checkRoundTrip<3>();
    checkRoundTrip<4>();
    checkRoundTrip<5>();
    checkRoundTrip<6>();
}

TEST(Pack, SingleValuesMoveBetweenRecordsAndLanes)
{
    std::vector<double> from(lanes), to(3 * lanes, -1);
    std::iota(from.begin(), from.end(), 0);
    rhd::Offsets reversed{};
    std::iota(std::rbegin(reversed.lane), std::rend(reversed.lane), 0);
    rhd::storeOne(rhd::gatherOne(from.data(), reversed), to.data(), 3);
    const Pack loaded = rhd::loadOne(to.data(), 3);
    for (int i = 0; i < lanes; ++i)
    {
        EXPECT_EQ(loaded[i], lanes - 1 - i);
        EXPECT_EQ(to[3 * i + 1], -1);
    }
}

TEST(Pack, SelectionsActLaneByLane)
{
    const Pack x([](auto i) { return double(i); });
    for (int i = 0; i < lanes; ++i)
    {
        EXPECT_EQ(rhd::smaller<Pack>(x, 0.5)[i], std::min<double>(i, 0.5));
        EXPECT_EQ(rhd::larger<Pack>(x, 0.5)[i], std::max<double>(i, 0.5));
        EXPECT_TRUE(rhd::any(x == double(i)));
        EXPECT_FALSE(rhd::all(x != double(i)));
    }
    EXPECT_TRUE(rhd::all(x >= 0.0));
    EXPECT_FALSE(rhd::any(x < 0.0));
}

TEST(Arena, BlocksAreAlignedZeroedAndApart)
{
    rhd::Arena arena;
    const std::size_t counts[] = {0, 1, 9, 1500000, 1000000, 2200000, 3};
    std::vector<double*> blocks;
    for (const std::size_t count : counts)
    {
        auto* block = arena.take<double>(count);
        ASSERT_NE(block, nullptr);
        EXPECT_EQ(reinterpret_cast<std::uintptr_t>(block) % 64, 0U);
        EXPECT_EQ(std::accumulate(block, block + count, 0.0), 0);
        std::fill_n(block, count, blocks.size());
        blocks.push_back(block);
    }
    for (std::size_t i = 0; i < blocks.size(); ++i)
    {
        EXPECT_EQ(std::accumulate(blocks[i], blocks[i] + counts[i], 0.0),
                  i * counts[i]);
    }
}
