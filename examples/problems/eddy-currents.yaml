# A vortex of current decays in a conductor with perfectly conducting walls. E gets Nédélec elements, since it is under a curl.
title: Eddy currents
equation: custom
domain: square
endTime: 0.05
fields: { E: vector, B: scalar }
residuals:
  - dt(E) + curl(B) = 0
  - B = curl(E)
  - { equation: "E = [-cos(pi*x)*sin(pi*y), sin(pi*x)*cos(pi*y)]", where: start }
  - { equation: tangential(E) = 0, where: boundary, exactly: true }
accuracy: 0.1%
probes: [[0.05, 0.3, 0.4]] # E_x = -0.20835
