# Terzaghi's column of wet soil, loaded and drained at its top x = 1. At first the water carries the load, as the pressure p.
title: Biot's consolidation
equation: custom
domain: interval
endTime: 0.5
fields: { p: scalar, seepage: vector, displacement: vector, stress: scalar }
residuals:
  - dt(div(displacement)) + div(seepage) = 0
  - seepage + grad(p) = 0
  - stress = div(displacement) - p
  - grad(stress) = 0
  - { equation: div(displacement) = 0, where: start }
  - { equation: normal(displacement) = 0, where: xmin, exactly: true }
  - { equation: normal(seepage) = 0, where: xmin, exactly: true }
  - { equation: stress = -1, where: xmax, exactly: true }
  - { equation: p = 0, where: xmax, exactly: true }
diffusivity: 1
discretization: { degree: 3 }
refinement: { strategy: directional, maxDofs: 15000 }
probes: [[0.5, 0]] # p = 0.37078
