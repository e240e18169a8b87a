// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 35];

x[] = {0, 0.6, 0.6, 3, 3, 0};
y[] = {0, 0, 0.2, 0.2, 1, 1};
side[] = Str("walls", "walls", "walls", "outlet", "walls", "inlet");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
