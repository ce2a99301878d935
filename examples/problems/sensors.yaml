# The initial temperature of a rod is unknown. Two sensors, which cover 40% of it, record what follows.
title: An initial state from sensors
equation: custom
domain:
  vertices: [[0], [0.2], [0.4], [0.6], [0.8], [1]]
  cells: [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5]]
  regions: { sensors: [1, 3] }
endTime: 0.1
parameters:
  recorded: sin(pi*x)*exp(-pi^2*t) + sin(2*pi*x)*exp(-4*pi^2*t)/2
fields: { u: scalar, flux: vector }
residuals:
  - dt(u) + div(flux) = 0
  - flux + grad(u) = 0
  - { equation: u = recorded, where: sensors, weight: 1e4 }
  - { equation: u = 0, where: start, weight: 1e-6, regularizing: true } # prefers small initial states
  - { equation: u = 0, where: boundary, exactly: true }
discretization: { degree: 3 }
refinement: { strategy: uniform, maxDofs: 3000 }
probes: [[0, 0.1]] # u = 0.60291, where no sensor is
