// A steel plate with two holes, one of them hot, in metres. The default size gives about 10,000 triangles.
DefineConstant[size = 0.00207];
Include "polygon.geo";

length = 0.2; width = 0.1;
Call Outline;
centreX = 0.13; centreY = 0.04; radius = 0.02; sides = 64;
Call Polygon;
coldHole = hole;
centreX = 0.05; centreY = 0.05; radius = 0.015; sides = 48;
Call Polygon;
Plane Surface(1) = {1, coldHole, hole};

Physical Surface("steel") = {1};
Physical Curve("hot") = edges[];
Mesh.CharacteristicLengthMax = size;
