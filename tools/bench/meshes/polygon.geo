// A hole is a regular polygon, so the part and its reference values are the same for every mesh of it.
// Given `centreX`, `centreY`, `radius` and `sides`, this makes the lines `edges[]` and their curve loop `hole`.
Macro Polygon
  firstPoint = newp;
  firstLine = newl;
  For k In {0 : sides - 1}
    angle = 2 * Pi * k / sides;
    Point(firstPoint + k) = {centreX + radius * Cos(angle), centreY + radius * Sin(angle), 0};
  EndFor
  For k In {0 : sides - 1}
    Line(firstLine + k) = {firstPoint + k, firstPoint + (k + 1) % sides};
  EndFor
  edges[] = {firstLine : firstLine + sides - 1};
  hole = newll;
  Curve Loop(hole) = edges[];
Return

// Given `length` and `width`, this makes the curve loop 1 round a rectangle. Call it first.
Macro Outline
  Point(1) = {0, 0, 0};
  Point(2) = {length, 0, 0};
  Point(3) = {length, width, 0};
  Point(4) = {0, width, 0};
  For k In {1 : 4}
    Line(k) = {k, k % 4 + 1};
  EndFor
  Curve Loop(1) = {1 : 4};
Return
