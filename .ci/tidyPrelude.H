// SPDX-License-Identifier: GPL-3.0-or-later
//
// OpenFOAM v1912 puts [[deprecated]] where clang does not accept it in C++17.

#pragma once

#include "stdFoam.H"

#undef FOAM_DEPRECATED
#undef FOAM_DEPRECATED_FOR
#define FOAM_DEPRECATED(since)
#define FOAM_DEPRECATED_FOR(since, replacement)
