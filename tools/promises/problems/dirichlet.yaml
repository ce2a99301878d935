title: A decaying sine
parameters: { a: 0.5 }
domain: interval
initial: sin(pi*x)
diffusion: a
exact: exp(-a*pi^2*t) * sin(pi*x)
refinement: { strategy: isotropic, maxSteps: 4 }
probes: [[0.1, 0.4], [0.7, 0.85]]
