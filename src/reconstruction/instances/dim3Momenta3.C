// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstruction/Reconstruction.H"

template rhd::Reconstructor rhd::reconstructorOfDegree<3, 3>(int);
