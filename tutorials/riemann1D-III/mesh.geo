// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 200];

length = 1;

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/strip.geo");
