domain: interval
source: 1
initial: 1 - 2*abs(x - 1/2)
discretization: { mesh: simplex, degree: 2 }
initialMesh: { uniform: 1 }
refinement: { maxSteps: 4 }
probes: [[0.1, 0.4], [0.7, 0.85]]
