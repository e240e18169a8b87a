// SPDX-License-Identifier: GPL-3.0-or-later
//
// Fills a polygon with triangles of size 1/resolution, and extrudes them into
// the one layer that OpenFOAM needs.
//
// x[], y[]  the corners, anticlockwise
// side[]    the patch of the side that starts at each corner

h = 1 / resolution;
n = #x[];

For i In {0:n - 1}
    Point(i + 1) = {x[i], y[i], -0.5, h};
EndFor
For i In {0:n - 1}
    j = (i + 1) % n;
    Line(i + 1) = {i + 1, j + 1};
    Transfinite Curve {i + 1} =
        1 + Max(1, Round(Hypot(x[j] - x[i], y[j] - y[i]) / h));
EndFor
Curve Loop(1) = {1:n};
Plane Surface(1) = {1};

layer[] = Extrude {0, 0, 1} {Surface{1}; Layers{1}; Recombine;};
Physical Volume("gas") = {layer[1]};
Physical Surface("frontAndBack") = {1, layer[0]};
For i In {0:n - 1}
    alike[] = {};
    For j In {0:n - 1}
        If (StrCmp(side[i], side[j]) == 0)
            alike[] += layer[j + 2];
        EndIf
    EndFor
    If (alike[0] == layer[i + 2])
        Physical Surface(Str(side[i])) = {alike[]};
    EndIf
EndFor
