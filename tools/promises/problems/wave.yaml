equation: wave
domain: interval
speed: 2
initial: { v: sin(pi*x) }
boundary: { xmin: { dirichlet: 0 }, xmax: absorbing }
refinement: { maxSteps: 3 }
probes: [[0.1, 0.4], [0.7, 0.85]]
