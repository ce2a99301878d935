// The peer's mesh for the weld, in metres. Cells have the size `size` on the source's path, and grow away from it.
DefineConstant[size = 0.001, growth = 0.6];
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 0.2, 0.05, 0.05};
Physical Volume("steel") = {1};

// The path runs along the x axis, from 0.02 to 0.18.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g * Sqrt(y^2 + z^2 + Max(0, Abs(x - 0.1) - 0.08)^2)", size, growth);
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
Mesh.CharacteristicLengthFromPoints = 0;
