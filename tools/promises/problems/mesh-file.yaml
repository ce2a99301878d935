domain: { file: plate.msh }
diffusion: { regions: { steel: 4, default: 0.5 } }
boundary: { hot: { dirichlet: t }, default: { neumann: 0 } }
refinement: { maxSteps: 2 }
probes: [[0.9, 0.3, 0.4], [0.6, 1.7, 0.6]]
