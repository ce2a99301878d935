domain: interval
symmetry: spherical
endTime: 0.3
tables: { k: [[0, 1], [1, 2]] }
diffusion: k(u)
boundary: { xmax: { neumann: 1 - u^4 } }
refinement: { maxSteps: 2 }
probes: [[0.2, 0.7]]
