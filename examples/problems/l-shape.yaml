# An L-shaped plate is heated evenly while its edge is held at 0. Nothing has a unit.
# The flux is unbounded at the inner corner, at all times.
title: An L-shaped plate
domain: l-shape
endTime: 0.5
source: 1
accuracy: 0.1%
probes: [[0.3, -0.4, 0], [0.4, -0.4, 0], [0.5, -0.4, 0]]
