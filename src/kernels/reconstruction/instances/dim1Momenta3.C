// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/reconstruction/Reconstruction.H"

template rhd::Reconstructor rhd::reconstructorOfDegree<1, 3>(int);
