equation: stokes
domain: square
source: [y, 0]
discretization: { degree: 1 }
initialMesh: { uniform: 1 }
refinement: { maxSteps: 2 }
probes: [[0.9, 0.3, 0.4], [0.2, 0.7, 0.6]]
