# i dpsi/dt = -psi'' for psi = re + i im, in a box. The two lowest states beat against each other.
title: Schrödinger's equation
equation: custom
domain: interval
endTime: 0.2
fields: { re: scalar, im: scalar, a: vector, b: vector }
residuals:
  - dt(re) + div(b) = 0
  - dt(im) - div(a) = 0
  - a = grad(re)
  - b = grad(im)
  - { equation: re = sin(pi*x) + sin(2*pi*x), where: start }
  - { equation: im = 0, where: start }
  - { equation: re = 0, where: boundary, exactly: true }
  - { equation: im = 0, where: boundary, exactly: true }
accuracy: 0.1%
probes: [[0.2, 0.25]] # re = -0.31908
