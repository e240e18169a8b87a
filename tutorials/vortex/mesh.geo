// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 8];

x[] = {-5, 5, 5, -5};
y[] = {-5, -5, 5, 5};
side[] = Str("south", "east", "north", "west");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
