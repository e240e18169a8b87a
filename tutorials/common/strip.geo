// SPDX-License-Identifier: GPL-3.0-or-later
//
// A strip from x = 0 to `length`, ten triangles high. Its long sides are
// walls: outflow there would leak mass and misplace slow shocks.

x[] = {0, length, length, 0};
y[] = {-5, -5, 5, 5};
For i In {0:3}
    y[i] /= resolution;
EndFor
side[] = Str("walls", "outlet", "walls", "outlet");

Include "polygon.geo";
