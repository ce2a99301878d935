domain: { box: [[0, 2], [0, 1]] }
endTime: 3
source: 1 + x
initial: 20
boundary:
  xmin: { neumann: 5 }
  xmax: { robin: { coefficient: 2, value: 40 } }
  default: { neumann: 0 }
refinement: { maxSteps: 3 }
probes: [[2.9, 0.3, 0.4], [0.2, 1.7, 0.9]]
