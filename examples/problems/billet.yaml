# A cold steel billet, 100 mm thick and 200 mm long, goes into a furnace that is still heating up.
# Units: metres, seconds, watts and kelvins. Radiation needs the absolute temperature.
title: A steel billet in a furnace
domain: { box: [[0, 0.05], [0, 0.1]] } # the radius, and half the length
symmetry: axial
endTime: 1800
parameters: { emissivity: 0.8, sigma: 5.67e-8, transfer: 20 }
tables:
  k: [[293, 53], [1073, 27]] # conductivity, W/(m K)
  c: [[293, 3.5e6], [873, 6e6], [1008, 9e6], [1173, 5.1e6]] # density × specific heat, J/(m³ K)
  furnace: [[0, 900], [600, 1400]]
initial: 293
diffusion: k(u)
capacity: c(u)
boundary:
  xmin: { neumann: 0 } # the axis
  ymin: { neumann: 0 } # the plane of symmetry
  default: { neumann: emissivity * sigma * (furnace(t)^4 - u^4) + transfer * (furnace(t) - u) }
probes: [[600, 0, 0], [600, 0.05, 0.1], [900, 0, 0], [1800, 0, 0]]
accuracy: 0.2%
