// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 1.5];

// x is the radius
x[] = {0, 1, 15, 15, 0};
y[] = {0, 0, 0, 45, 45};
side[] = Str("nozzle", "outlet", "outlet", "outlet", "axis");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
