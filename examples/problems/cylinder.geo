// A channel with a cylinder in it, a little below the middle, in metres.
// gmsh -2 cylinder.geo
Point(1) = {0, 0, 0, 0.12};
Point(2) = {2.2, 0, 0, 0.25};
Point(3) = {2.2, 0.41, 0, 0.25};
Point(4) = {0, 0.41, 0, 0.12};
Point(5) = {0.2, 0.2, 0};
For i In {0 : 3}
  Point(6 + i) = {0.2 + 0.05 * Cos(i * Pi / 2), 0.2 + 0.05 * Sin(i * Pi / 2), 0};
EndFor
For i In {0 : 3}
  Line(1 + i) = {1 + i, 1 + (i + 1) % 4};
  Circle(5 + i) = {6 + i, 5, 6 + (i + 1) % 4};
EndFor
Curve Loop(1) = {1 : 4};
Curve Loop(2) = {5 : 8};
Plane Surface(1) = {1, 2};

// Refinement keeps the sides straight, so these 48 segments are the geometry.
Transfinite Curve{5 : 8} = 13;
// The cells grow quickly away from them.
Field[1] = MathEval;
Field[1].F = "0.01 + 0.7 * (Sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05)";
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;

Physical Surface("fluid") = {1};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("body") = {5 : 8};
