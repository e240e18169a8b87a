// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/cpuCheck.H"

#include <gtest/gtest.h>

int main(int argc, char* argv[])
{
    testing::InitGoogleTest(&argc, argv);
    return RUN_ALL_TESTS();
}
