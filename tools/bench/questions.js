// The problems that st and time stepping both answer. Each has
//   problem    the problem file, all that st gets
//   mesh       its domain as a Gmsh recipe, where the file has none; `coarse` replaces its numbers under `--quick`
//   answers    the reference values: first the probes, then the quantities
//   range      max − min of the temperature, the scale of temperatures. A flow or an integral is its own scale
//   peer       settings that reach the accuracy with little to spare; `mesh` or `domain` where it needs a finer one
//   linear     where the mesh is so fine that linear elements reach the accuracy too; a second row, with no target
//   finer      settings of the peer that give the reference values again, for `--references`
//   target     the bound on st's time over the peer's

const steel = { initial: 20, diffusion: 45, capacity: 3.6e6 };
const stainlessSteel = { initial: 20, diffusion: 20, capacity: 4e6, boundary: { default: { neumann: 0 } } };
const robin = (coefficient, value) => ({ robin: { coefficient, value } });
const hotHole = { ...steel, endTime: 600, boundary: { hot: robin(2000, 2000 * 150), default: robin(10, 10 * 20) } };
const box = (lengths, divisions) => ({ box: lengths.map((length) => [0, length]), divisions });

const DAY = 86_400;
const YEAR = 365 * DAY;
const heatSink = { geometry: "../../../examples/problems/heat-sink.geo" };

/** The problems by the names that `--only` takes. */
export const questions = {
  "heat-sink": {
    title: "Heat sink in 3D",
    mesh: heatSink,
    problem: {
      endTime: 120,
      initial: 25,
      diffusion: 200,
      capacity: 2.43e6,
      boundary: { chip: { neumann: 156_250 }, cuts: { neumann: 0 }, default: robin(80, 80 * 25) },
      probes: [
        [30, 0, 0, 0],
        [120, 0, 0, 0],
        [120, 0.02, 0.02, 0.025],
      ],
      quantities: { chip: { mean: "u", over: "chip", time: 120 }, body: { mean: "u", time: 120 } },
      accuracy: 0.001,
    },
    answers: [50.6185, 72.8615, 62.8148, 71.3524, 65.767],
    range: 47.9,
    peer: { degree: 3, steps: 20, mesh: { ...heatSink, splits: 1 } },
    finer: { degree: 4, steps: 240, mesh: { ...heatSink, splits: 2 } },
    target: 3,
  },
  "moving-source": {
    title: "Moving source in 2D",
    problem: {
      ...stainlessSteel,
      domain: box([0.04, 0.01], [8, 2]),
      endTime: 4,
      source: "50/(2*pi*1e-9) * exp(-((x - 0.01 - 0.005*t)^2 + y^2) / 2e-6)",
      probes: [
        [2, 0.02, 0],
        [4, 0.02, 0],
        [4, 0.02, 0.005],
      ],
      quantities: { stored: { integral: "4e6*(u - 20)", time: 4 } },
      accuracy: 0.001,
    },
    answers: [408.4, 221.389, 128.226, 100_000],
    range: 445,
    peer: { degree: 3, steps: 40, quadrature: 6, domain: box([0.04, 0.01], [40, 10]) },
    finer: { degree: 4, steps: 400, quadrature: 10, domain: box([0.04, 0.01], [80, 20]) },
    target: 3,
  },
  plate: {
    title: "Plate",
    mesh: { geometry: "plate.geo" },
    coarse: { size: 0.02 },
    problem: {
      ...hotHole,
      probes: [
        [60, 0.08, 0.05],
        [600, 0.08, 0.05],
        [600, 0.2, 0.1],
      ],
      quantities: { loss: { flow: "default", time: 600 } },
      accuracy: 0.001,
    },
    answers: [50.0207, 108.11, 52.1795, 473.062],
    range: 112,
    peer: { degree: 2, steps: 60 },
    linear: { degree: 1, steps: 30 },
    finer: { degree: 3, steps: 400 },
    target: 3,
  },
  block: {
    title: "Block",
    mesh: { geometry: "block.geo" },
    coarse: { size: 0.02 },
    problem: {
      ...hotHole,
      probes: [
        [60, 0.05, 0.025, 0.015],
        [600, 0.05, 0.025, 0.015],
        [600, 0.1, 0.05, 0.03],
      ],
      quantities: { body: { mean: "u", time: 600 } },
      accuracy: 0.005,
    },
    answers: [61.01, 133.146, 123.193, 131.829],
    range: 121.6,
    peer: { degree: 2, steps: 30 },
    linear: { degree: 1, steps: 30 },
    finer: { degree: 3, steps: 150 },
    target: 6,
    gigabytes: 3,
  },
  wall: {
    title: "Wall over a year of daily cycles",
    mesh: { geometry: "wall.geo" },
    problem: {
      endTime: YEAR,
      initial: 15,
      diffusion: { regions: { plaster: 0.7, brick: 0.8, foam: 0.035 } },
      capacity: { regions: { plaster: 1.4e6, brick: 1.6e6, foam: 4e4 } },
      boundary: {
        room: robin(7.7, 7.7 * 21),
        weather: robin(25, `25*(9 - 10*cos(2*pi*t/${YEAR}) - 6*cos(2*pi*t/${DAY}))`),
      },
      probes: [
        [DAY / 2, 0.1],
        [YEAR / 2, 0.3],
        [YEAR - DAY / 4, 0.3],
        [YEAR, 0.335],
      ],
      quantities: { loss: { flow: "room", time: YEAR } },
      accuracy: 0.001,
    },
    answers: [17.13512, 23.7092, 5.3901, -6.7017, -5.48787],
    range: 31.7,
    peer: { degree: 4, steps: 365 * 12, solver: "petsc" },
    finer: { degree: 4, steps: 365 * 192, solver: "petsc", mesh: { geometry: "wall.geo", splits: 3 } },
    target: 1,
  },
  // A source with a radius of 1 mm runs 160 mm along the top of a bar. By symmetry, half of the bar is enough.
  weld: {
    title: "Weld: a small source that moves far in 3D",
    problem: {
      ...stainlessSteel,
      domain: box([0.2, 0.05, 0.05], [8, 2, 2]),
      endTime: 32,
      source: "2.5e10 * exp(-((x - 0.02 - 0.005*t)^2 + y^2 + z^2) / 2e-6)",
      probes: [
        [16, 0.1, 0, 0],
        [32, 0.18, 0, 0],
        [32, 0.175, 0.002, 0],
        [32, 0.1, 0, 0.005],
      ],
      accuracy: 0.005,
    },
    // From the Green's function of the insulated box, by reflections and a quadrature over the source's past.
    answers: [767.043, 767.043, 244.454, 37.974],
    range: 799,
    peer: { degree: 3, steps: 160, quadrature: 6, mesh: { geometry: "weld.geo" } },
    finer: { degree: 4, steps: 640, quadrature: 8, mesh: { geometry: "weld.geo" } },
    target: 1,
  },
};
