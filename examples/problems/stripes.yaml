# Two species react and diffuse on a torus, as a lambda-omega system. Faint stripes grow until they saturate, and travel.
title: Stripes on a torus
equation: custom
domain: { box: [[0, 1], [0, 1]], divisions: [4, 4] }
endTime: 2
parameters: { D: 0.002, phase: 2*pi*(x + y) }
fields: { u: scalar, v: scalar, a: vector, b: vector }
residuals:
  - dt(u) + div(a) = (1 - u^2 - v^2)*u + v
  - dt(v) + div(b) = (1 - u^2 - v^2)*v - u
  - { equation: a + D*grad(u) = 0, weight: 1/D }
  - { equation: b + D*grad(v) = 0, weight: 1/D }
  - { equation: u = 0.3*cos(phase), where: start }
  - { equation: v = 0.3*sin(phase), where: start }
boundary: { xmin: { periodic: xmax }, ymin: { periodic: ymax } }
discretization: { degree: { time: 2, space: 3 } }
initialMesh: { timeIntervals: 3 }
refinement: { maxSteps: 1 }
probes: [[2, 0.25, 0.1]] # u = 0.79264
