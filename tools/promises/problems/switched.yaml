# The source switches between two nodes of the first mesh, and T is the time.
domain: interval
endTime: 2
source: "T < 0.3 ? 10 : 0"
boundary: { xmin: { dirichlet: t > 1.1 }, xmax: { neumann: 0 } }
refinement: { maxSteps: 4 }
probes: [[0.29, 0.4], [1.9, 0.85]]
