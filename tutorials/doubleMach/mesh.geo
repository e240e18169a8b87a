// SPDX-License-Identifier: GPL-3.0-or-later

DefineConstant[resolution = 60];

// A ramp of 30 degrees
x[] = {-0.1, 0, 2.7, 2.7, -0.1};
y[] = {0, 0, 0.9 * Sqrt(3), 2, 2};
side[] = Str("inlet", "walls", "inlet", "inlet", "inlet");

Include StrCat(GetEnv("RHDFOAM_DIR"), "/tutorials/common/polygon.geo");
