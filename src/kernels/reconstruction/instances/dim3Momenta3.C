// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/reconstruction/Reconstruction.H"

template rhd::Reconstructor rhd::reconstructorOfDegree<3, 3>(int);
