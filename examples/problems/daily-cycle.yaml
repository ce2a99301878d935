# A wall of 30 cm between the weather and an insulated back. One solve gives the cycle that it settles into after many days.
title: The daily cycle of a wall
domain: { box: [[0, 0.3]] }
endTime: 86400
diffusion: 5e-7
initial: periodic
boundary:
  xmin: { dirichlet: 10 + 8*sin(2*pi*t/86400) }
  xmax: { neumann: 0 }
accuracy: 0.1%
probes: [[0, 0.1]] # u = 7.5273
