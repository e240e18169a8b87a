// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 300];

length = 2;

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/strip.geo");
