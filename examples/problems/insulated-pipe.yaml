# Hot oil starts to flow through a cold steel pipe that is wrapped in mineral wool.
# Units: metres, seconds, watts and degrees Celsius.
title: Two materials from a Gmsh mesh
domain: { file: insulated-pipe.msh }
endTime: 1800
parameters: { oil: 150, air: 20 }
initial: air
diffusion: { regions: { steel: 45, wool: 0.045 } } # conductivity, W/(m K)
capacity: { regions: { steel: 3.6e6, wool: 1e5 } } # density × specific heat, J/(m³ K)
boundary:
  bore: { robin: { coefficient: 500, ambient: oil } } # W/(m² K), and the temperature outside
  jacket: { robin: { coefficient: 10, ambient: air } }
  cuts: { neumann: 0 } # planes of symmetry
accuracy: 0.1%
probes: [[120, 0.03, 0], [300, 0.05, 0], [1800, 0.05, 0], [1800, 0.065, 0]]
quantities:
  loss: { flow: jacket, time: 1800 } # W per metre of the quarter pipe
