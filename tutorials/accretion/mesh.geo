// SPDX-License-Identifier: GPL-3.0-or-later
//
// Half a ring, with triangles of size radius/resolution. x is the distance from
// the axis. The horizon lies at 0.5, inside the hole.

DefineConstant[resolution = 16];

inner = 1;
outer = 50;

Point(1) = {0, 0, -0.5};
Point(2) = {0, -inner, -0.5};
Point(3) = {0, -outer, -0.5};
Point(4) = {outer, 0, -0.5};
Point(5) = {0, outer, -0.5};
Point(6) = {0, inner, -0.5};
Point(7) = {inner, 0, -0.5};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {4, 1, 5};
Line(4) = {5, 6};
Circle(5) = {6, 1, 7};
Circle(6) = {7, 1, 2};
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Field[1] = MathEval;
Field[1].F = Sprintf("sqrt(x^2 + y^2)/%g", resolution);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;

layer[] = Extrude {0, 0, 1} {Surface{1}; Layers{1}; Recombine;};
Physical Volume("gas") = {layer[1]};
Physical Surface("frontAndBack") = {1, layer[0]};
Physical Surface("inlet") = {layer[3]};
Physical Surface("outlet") = {layer[4]};
Physical Surface("hole") = {layer[6], layer[7]};
Physical Surface("axis") = {layer[2], layer[5]};
