# A laser spot runs along the middle of a thin sheet of stainless steel that loses no heat.
# By symmetry, half of the sheet is enough. Units: metres, seconds, watts and degrees Celsius.
title: A moving heat source
domain: { box: [[0, 0.04], [0, 0.01]], divisions: [8, 2] }
endTime: 4
parameters: { power: 50, thickness: 0.001, radius: 0.001, start: 0.01, speed: 0.005 }
initial: 20
diffusion: 20 # conductivity, W/(m K)
capacity: 4e6 # density × specific heat, J/(m³ K)
source: power / (2*pi * radius^2 * thickness) * exp(-((x - start - speed*t)^2 + y^2) / (2 * radius^2)) # W/m³
boundary:
  default: { neumann: 0 }
accuracy: 0.1%
probes: [[2, 0.02, 0], [4, 0.02, 0], [4, 0.02, 0.005]]
