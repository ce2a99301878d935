equation: custom
domain: interval
fields: { u: scalar, flux: vector }
residuals:
  - dt(u) + div(flux) + u = cos(2*pi*(x - t))
  - flux + grad(u) = 0
initial: periodic
boundary: { xmin: { periodic: xmax } }
initialMesh: { uniform: 2 }
refinement: { maxSteps: 2 }
probes: [[0.3, 0.6]]
