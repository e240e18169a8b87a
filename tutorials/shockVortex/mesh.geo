// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 6];

x[] = {-17, 3, 3, -17};
y[] = {-5, -5, 5, 5};
side[] = Str("walls", "inlet", "walls", "outlet");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
