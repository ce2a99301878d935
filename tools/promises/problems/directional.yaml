domain: l-shape
initial: 1
refinement: { strategy: directional, maxSteps: 4 }
probes: [[0.01, -0.3, 0.4], [0.3, 0.6, 0.7]]
