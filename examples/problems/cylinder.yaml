# Steady flow through a channel and round a cylinder, at the Reynolds number 20.
# Units: metres, seconds and kilograms. Forces are per metre of the cylinder's length.
title: Flow round a cylinder
equation: navier-stokes
steady: true
domain: { file: cylinder.msh }
parameters: { peak: 0.3, height: 0.41 }
density: 1
viscosity: 0.001
boundary:
  inlet: { dirichlet: [4 * peak * y * (height - y) / height^2, 0] }
  outlet: { traction: [0, 0] }
  walls: no-slip
  body: no-slip
probes: [[0.15, 0.2], [0.25, 0.2]] # the front and the back of the cylinder
quantities:
  force: { force: body }
discretization: { degree: 3 }
refinement: { maxDofs: 40000 }
