// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 500];

length = 1;

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/strip.geo");
