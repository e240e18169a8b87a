// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 160];

x[] = {0, 1, 1, 0};
y[] = {0, 0, 1, 1};
side[] = Str("outlet", "outlet", "outlet", "outlet");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
