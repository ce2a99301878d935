// A wall of three layers, in metres, with one cell for each.
Point(1) = {0, 0, 0};
Point(2) = {0.015, 0, 0};
Point(3) = {0.215, 0, 0};
Point(4) = {0.335, 0, 0};
For k In {1 : 3}
  Line(k) = {k, k + 1};
EndFor
Transfinite Curve{1 : 3} = 2;

Physical Curve("plaster") = {1};
Physical Curve("brick") = {2};
Physical Curve("foam") = {3};
Physical Point("room") = {1};
Physical Point("weather") = {4};
