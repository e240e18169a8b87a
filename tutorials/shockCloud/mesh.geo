// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 20];

x[] = {0, 2, 2, 0};
y[] = {0, 0, 0.7, 0.7};
side[] = Str("axis", "outlet", "walls", "inlet");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
