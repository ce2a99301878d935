# Heat a rod so that u follows sin(pi*x), at the price `cost` for the heating -p/cost. The adjoint p runs backwards in time.
title: Optimal control of a rod
equation: custom
domain: interval
parameters: { cost: 0.01 }
fields: { u: scalar, p: scalar, a: vector, b: vector }
residuals:
  - dt(u) + div(a) = -p/cost
  - a + grad(u) = 0
  - -dt(p) + div(b) = u - sin(pi*x)
  - b + grad(p) = 0
  - { equation: u = 0, where: start }
  - { equation: p = 0, where: end }
  - { equation: u = 0, where: boundary, exactly: true }
  - { equation: p = 0, where: boundary, exactly: true }
accuracy: 0.1%
probes: [[1, 0.5]] # u = 0.29755
