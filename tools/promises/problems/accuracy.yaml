domain: interval
endTime: 0.2
initial: 1
source: 5*(t > 0.1)
boundary: { xmin: { robin: { coefficient: 3, ambient: 0.5 } }, xmax: { dirichlet: 0 } }
accuracy: 1e-9
refinement: { maxSteps: 2 }
probes: [[0.15, 0.4]]
quantities:
  loss: { flow: xmax, time: 0.2 }
  hottest: { max: u, time: 0.2 }
