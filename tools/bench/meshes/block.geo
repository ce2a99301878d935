// A steel block with a hot bore, in metres. The default size gives about 11,000 tetrahedra.
DefineConstant[size = 0.004];
Include "polygon.geo";

length = 0.1; width = 0.05;
Call Outline;
centreX = 0.03; centreY = 0.025; radius = 0.01; sides = 16;
Call Polygon;
Plane Surface(1) = {1, hole};
// An extrusion lists its top, its volume, the four outer faces, and then the faces of the bore.
parts[] = Extrude {0, 0, 0.03} {Surface{1};};

Physical Volume("steel") = {parts[1]};
Physical Surface("hot") = {parts[{6 : 5 + sides}]};
Mesh.CharacteristicLengthMax = size;
