// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 10];

// The gas comes in above a wedge, and turns round its corner of 60 degrees
x[] = {0, 13, 13, 0, 0, 2 * Sqrt(3)};
y[] = {0, 0, 11, 11, 6, 6};
side[] = Str("outlet", "outlet", "outlet", "inlet", "walls", "walls");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
