# A chip of 16 mm × 16 mm starts to give 40 W to an aluminium heat sink in the air stream of a fan.
# Units: metres, seconds, watts and degrees Celsius.
title: A heat sink in three dimensions
domain: { file: heat-sink.msh }
endTime: 120
parameters: { power: 40, air: 25, transfer: 80 }
initial: air
diffusion: 200 # conductivity, W/(m K)
capacity: 2.43e6 # density × specific heat, J/(m³ K)
boundary:
  chip: { neumann: power / 0.016^2 } # W/m², into the part
  cuts: { neumann: 0 } # planes of symmetry
  default: { robin: { coefficient: transfer, ambient: air } }
accuracy: 0.1%
probes: [[30, 0, 0, 0], [120, 0, 0, 0], [120, 0.02, 0.02, 0.025]]
