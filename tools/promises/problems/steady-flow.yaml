equation: navier-stokes
steady: true
domain: square
density: 3
source: [y, 0]
initialMesh: { uniform: 1 }
refinement: { maxSteps: 2 }
probes: [[0.3, 0.6]]
