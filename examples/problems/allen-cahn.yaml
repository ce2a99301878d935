# The stable phase u = 1 invades the unstable state u = 0. The front keeps its shape, and its speed is known.
title: An Allen-Cahn front
equation: custom
domain: { box: [[-1, 3]] }
endTime: 0.08
parameters:
  width: 0.1
  front: (1 - tanh((x - 3*t/(sqrt(2)*width)) / (2*sqrt(2)*width))) / 2
fields: { u: scalar, flux: vector }
residuals:
  - dt(u) + div(flux) = (u - u^3)/width^2
  - flux + grad(u) = 0
  - { equation: u = front, where: start }
  - { equation: u = front, where: boundary, exactly: true }
accuracy: 0.1%
probes: [[0.08, 1.7]] # u = 0.49480
