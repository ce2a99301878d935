equation: stokes
domain: square
viscosity: 0.1
boundary:
  xmin: { dirichlet: [t*y*(1 - y), 0] }
  xmax: { traction: [0, 0] }
  default: no-slip
refinement: { maxSteps: 2 }
probes: [[0.9, 0.3, 0.4], [0.2, 0.7, 0.6]]
