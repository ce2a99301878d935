// Seeded random problem files whose solutions are known. They calibrate the error bars.
import { compileExpression } from "@st/problem";
import fc from "fast-check";

const { cos, exp, sin, sqrt, PI } = Math;
const AXES = ["x", "y", "z"];

/** Seeded random numbers, rounded so that a problem file holds them exactly. */
export class Dice {
  private readonly numbers: number[];

  constructor(seed: number) {
    this.numbers = fc.sample(fc.noBias(fc.nat(2 ** 20 - 1)), { seed, numRuns: 200 }).map((n) => n / 2 ** 20);
  }

  between(low: number, high: number) {
    return Number((low + (high - low) * this.numbers.pop()!).toPrecision(4));
  }

  /** Evenly spread on a logarithmic axis. */
  size(low: number, high: number) {
    return Number(exp(this.between(Math.log(low), Math.log(high))).toPrecision(3));
  }

  pick<Item>(items: Item[]) {
    return items[Math.floor(this.numbers.pop()! * items.length)];
  }
}

type Field = (t: number, x: number, y: number, z: number) => number;

/** A problem on a box from the origin, with the components of its first field. */
export interface Known {
  data: Record<string, unknown> & { endTime: number };
  sides: number[];
  exact: Field[];
  /** For heat, the flux along x. */
  flux?: Field;
  /** The smallest accuracy that is quick enough for a test. */
  finest?: number;
  /** A place that a user would be sure to ask about. */
  centre?: number[];
}

const compiled = (text: string): Field => {
  const value = compileExpression(text);
  return typeof value === "number" ? () => value : (value as Field);
};
const boxOf = (sides: number[]) => ({ box: sides.map((side) => [0, side]) });
const sidesOf = (d: number, dice: Dice, length = 1) => AXES.slice(0, d).map(() => length * dice.between(0.6, 1.4));

/** A condition of a random kind on each side, for a solution with this gradient. */
function anyConditions(u: string, gradient: string[], diffusion: number, dice: Dice, length = 1) {
  const conditions = gradient.flatMap((slope, i) =>
    ["min", "max"].map((end) => {
      const inflow = `${end === "min" ? -diffusion : diffusion}*(${slope})`;
      const coefficient = (dice.size(0.01, 100) * diffusion) / length;
      const robin = { coefficient, value: `${inflow} + ${coefficient}*(${u})` };
      return [AXES[i] + end, dice.pick([{ dirichlet: u }, { neumann: inflow }, { robin }])];
    }),
  );
  return Object.fromEntries(conditions);
}

/** A plane wave that decays, with a source, a reaction and convection, in units of any size. */
function smoothHeat(d: number, dice: Dice): Known {
  const length = dice.size(1e-3, 10);
  const diffusion = dice.size(0.1, 400);
  const capacity = dice.size(1, 4e6);
  const endTime = Number(((dice.size(0.01, 100) * capacity * length ** 2) / diffusion).toPrecision(3));
  const sides = sidesOf(d, dice, length);
  const k = sides.map(() => dice.between(-6, 6) / Math.max(1, d - 1) / length);
  const [decay, frequency] = [dice.between(0, 4) / endTime, dice.between(0, 12) / endTime];
  const reaction = (dice.pick([0, 5]) * diffusion) / length ** 2;
  const convection = sides.map(() => (dice.pick([0, 0, d < 3 ? 8 : 0]) * diffusion) / length);
  const phase = `${dice.between(0, 6)} + ${frequency}*t + ${k.map((entry, i) => `(${entry})*${AXES[i]}`).join(" + ")}`;
  const [S, C] = ["sin", "cos"].map((f) => `exp(-${decay}*t)*${f}(${phase})`);
  const onSine = reaction - capacity * decay + diffusion * Math.hypot(...k) ** 2;
  const onCosine = k.reduce((sum, entry, i) => sum + entry * convection[i], capacity * frequency);
  const gradient = k.map((entry) => `(${entry})*${C}`);
  const data = {
    ...{ domain: boxOf(sides), endTime, diffusion, capacity, reaction, convection },
    initial: S,
    source: `(${onSine})*${S} + (${onCosine})*${C}`,
    boundary: anyConditions(S, gradient, diffusion, dice, length),
  };
  return {
    data,
    sides,
    exact: [compiled(S)],
    flux: compiled(`-${diffusion}*${gradient[0]}`),
    finest: d < 3 ? 1e-4 : 1e-3,
  };
}

/** A hot spot that spreads, and in d < 3 drifts. */
function driftingSpot(d: number, dice: Dice): Known {
  const sides = sidesOf(d, dice);
  const diffusion = dice.size(0.003, 0.1);
  const spread = `(${dice.size([0, 0.03, 0.1, 0.3][d], 0.4) ** 2} + ${4 * diffusion}*t)`;
  const convection = sides.map(() => (d < 3 ? dice.between(0, d === 1 ? 0.6 : 0.3) : 0));
  const offsets = sides.map((side, i) => `(${AXES[i]} - ${dice.between(0.1, 0.5) * side} - ${convection[i]}*t)`);
  const u = `exp(-(${offsets.map((offset) => `${offset}^2`).join(" + ")})/${spread})/${spread}^${d / 2}`;
  const data = {
    domain: boxOf(sides),
    endTime: 1,
    diffusion,
    convection,
    initial: u,
    boundary: { default: { dirichlet: u } },
  };
  const flux = compiled(`${2 * diffusion}*${offsets[0]}/${spread}*${u}`);
  return { data, sides, exact: [compiled(u)], flux, finest: d === 1 ? 1e-4 : 1e-3 };
}

/** A narrow source warms the corner of a box. By symmetry, that is a part of a body with the source in its middle. */
function narrowSource(d: number, dice: Dice): Known {
  const sides = sidesOf(d, dice);
  const width = dice.size(d === 2 ? 0.01 : 0.1, 0.3);
  const diffusion = dice.size(0.1, 10) * width ** 2;
  const rate = dice.between(0.5, 3);
  const squares = AXES.slice(0, d).map((axis) => `${axis}^2`);
  const q = `((${squares.join(" + ")})/${width ** 2})`;
  // Each profile is a function of q = r²/width², and comes with its Laplacian times width².
  const [profile, laplacian] = dice.pick([
    [`exp(-${q})`, `(4*${q} - ${2 * d})*exp(-${q})`],
    [`(1 + ${q})^-0.5`, `(${3 - d}*${q} - ${d})*(1 + ${q})^-2.5`],
  ]);
  const growth = `(1 - exp(-${rate}*t))`;
  const u = `${growth}*${profile}`;
  const mirrors = Object.fromEntries(sides.map((_, i) => [`${AXES[i]}min`, { neumann: 0 }]));
  const data = {
    ...{ domain: boxOf(sides), endTime: 1, diffusion, initial: 0 },
    source: `${rate}*exp(-${rate}*t)*${profile} - ${diffusion / width ** 2}*${growth}*${laplacian}`,
    boundary: { ...mirrors, default: { dirichlet: u } },
  };
  return { data, sides, exact: [compiled(u)], centre: sides.map(() => 0), finest: d === 2 ? 3e-4 : 4e-3 };
}

/** Two materials at different temperatures touch at t = 0. */
function twoLayers(d: number, dice: Dice): Known {
  const seam = dice.between(0.3, 0.7);
  const [diffusions, capacities] = [
    [dice.size(0.003, 3), dice.size(0.003, 3)],
    [dice.size(0.1, 10), dice.size(0.1, 10)],
  ];
  const [left, right] = diffusions.map((a, i) => sqrt(a * capacities[i]));
  const contact = (100 * left + 20 * right) / (left + right);
  const sideOf = (i: number, start: number) =>
    `(${contact} + (${start - contact})*erf(abs(x - ${seam})/sqrt(${(4 * diffusions[i]) / capacities[i]}*t + 1e-300)))`;
  const u = `(x < ${seam})*${sideOf(0, 100)} + (x >= ${seam})*${sideOf(1, 20)}`;
  const line = {
    vertices: [[0], [seam], [1]],
    cells: [
      [0, 1],
      [1, 2],
    ],
    regions: { a: [0], b: [1] },
    boundaries: { ends: [[0], [2]] },
  };
  const strip = {
    vertices: [0, 0.5].flatMap((y) => [0, seam, 1].map((x) => [x, y])),
    cells: [
      [0, 1, 4],
      [0, 3, 4],
      [1, 2, 5],
      [1, 4, 5],
    ],
    regions: { a: [0, 1], b: [2, 3] },
    boundaries: {
      ends: [
        [0, 3],
        [2, 5],
      ],
    },
  };
  const byRegion = ([a, b]: number[]) => ({ regions: { a, b } });
  const data = {
    domain: d === 1 ? line : strip,
    endTime: dice.size(0.1, 10),
    diffusion: byRegion(diffusions),
    capacity: byRegion(capacities),
    initial: byRegion([100, 20]),
    boundary: { ends: { dirichlet: u }, ...(d > 1 && { default: { neumann: 0 } }) },
  };
  return { data, sides: [1, 0.5].slice(0, d), exact: [compiled(u)], finest: d === 1 ? 1e-4 : 1e-3 };
}

/** A steep front that a source moves along. */
function movingFront(d: number, dice: Dice): Known {
  const sides = sidesOf(d, dice);
  const width = dice.size(d === 1 ? 0.01 : 0.08, 0.2);
  const [diffusion, speed] = [dice.size(0.01, 1), dice.between(0.1, 0.5)];
  const u = `tanh((x - 0.2 - ${speed}*t)/${width})`;
  const slope = `(1 - ${u}^2)/${width}`;
  const data = {
    ...{ domain: boxOf(sides), endTime: 1, diffusion, initial: u },
    source: `(${(2 * diffusion) / width}*${u} - ${speed})*${slope}`,
    boundary: anyConditions(u, [slope, "0"].slice(0, d), diffusion, dice),
  };
  return { data, sides, exact: [compiled(u)], flux: compiled(`-${diffusion}*${slope}`), finest: d === 1 ? 1e-4 : 1e-3 };
}

/** A hot box whose far sides are cold from t = 0 on. The solution is a product of Fourier series. */
function quench(d: number, dice: Dice): Known {
  const sides = sidesOf(d, dice);
  const endTime = dice.size(0.05, 5);
  const series = (term: (k: number) => number, side: number, t: number) => {
    let sum = 0;
    for (let n = 0; n < 2000; n++) {
      const k = ((n + 0.5) * PI) / side;
      if (k * k * t > 40) break;
      sum += ((2 * (-1) ** n) / (k * side)) * exp(-k * k * t) * term(k);
    }
    return sum;
  };
  const across = (t: number, point: number[]) =>
    sides.slice(1).reduce((product, side, i) => product * series((k) => cos(k * point[i]), side, t), 800);
  const boundary = Object.fromEntries(sides.map((_, i) => [`${AXES[i]}min`, { neumann: 0 }]));
  return {
    data: { domain: boxOf(sides), endTime, initial: 840, boundary: { ...boundary, default: { dirichlet: 40 } } },
    sides,
    exact: [(t, x, y, z) => 40 + series((k) => cos(k * x), sides[0], t) * across(t, [y, z])],
    // In three dimensions, a flow that has nearly died out takes too long for a test.
    flux: d < 3 ? (t, x, y) => series((k) => k * sin(k * x), sides[0], t) * across(t, [y]) : undefined,
    finest: [0, 1e-4, 3e-4, 3e-3][d],
  };
}

/** A harmonic function with a root singularity on the boundary, which changes in time. */
function cornerSingularity(_: number, dice: Dice): Known {
  const power = dice.pick([0.5, 2 / 3, 0.75]);
  const frequency = dice.between(1, 6);
  // The side y = 0 is held at 0 up to x = 0.5, and has a flux beyond.
  const angle = `atan2(y, 0.5 - x)`;
  const shape = `hypot(x - 0.5, y)^${power}*sin(${power}*${angle})`;
  const u = `cos(${frequency}*t)*${shape}`;
  const diffusion = dice.size(0.1, 10);
  const domain = {
    vertices: [0, 0.5].flatMap((y) => [0, 0.5, 1].map((x) => [x, y])),
    cells: [
      [0, 1, 3],
      [1, 3, 4],
      [1, 2, 5],
      [1, 4, 5],
    ],
    boundaries: { free: [[1, 2]] },
  };
  const inflow = `${diffusion * power * cos(power * PI)}*cos(${frequency}*t)*(abs(x - 0.5) + 1e-300)^(${power - 1})`;
  const free = power === 0.5 ? { neumann: 0 } : dice.pick([{ dirichlet: u }, { neumann: inflow }]);
  const data = {
    ...{ domain, endTime: 1, diffusion, initial: shape },
    source: `-${frequency}*sin(${frequency}*t)*${shape}`,
    boundary: { free, default: { dirichlet: u } },
  };
  return { data, sides: [1, 0.5], exact: [compiled(u)], finest: 3e-4 };
}

/** Many cycles of heat that enter a wall. */
function thermalWave(d: number, dice: Dice): Known {
  const sides = sidesOf(d, dice);
  const depth = dice.size(d === 1 ? 0.05 : 0.3, 1);
  const frequency = 2 * PI * dice.size(2, d === 1 ? 200 : 10);
  const diffusion = (frequency * depth ** 2) / 2;
  const [C, S] = ["cos", "sin"].map((f) => `exp(-x/${depth})*${f}(${frequency}*t - x/${depth})`);
  const slope = `(${S} - ${C})/${depth}`;
  const u = `10 + ${C}`;
  const boundary = anyConditions(u, [slope, "0", "0"].slice(0, d), diffusion, dice);
  const data = { domain: boxOf(sides), endTime: 1, diffusion, initial: u, boundary };
  return { data, sides, exact: [compiled(u)], flux: compiled(`-${diffusion}*${slope}`) };
}

/** Short pulses of heat through one side of an insulated slab. */
function pulses(_: number, dice: Dice): Known {
  const count = dice.pick([1, 2, 5, 10]);
  const duration = dice.size(0.003, 0.3);
  const diffusion = dice.size(0.03, 3);
  const switchedOn = (t: number, x: number) => {
    if (t <= 0) return 0;
    let sum = t + (1 / 3 - x + x ** 2 / 2) / diffusion;
    for (let n = 1; n < 5000 && diffusion * (n * PI) ** 2 * t < 40; n++)
      sum -= (2 / diffusion / (n * PI) ** 2) * cos(n * PI * x) * exp(-diffusion * (n * PI) ** 2 * t);
    return sum;
  };
  const starts = Array.from({ length: count }, (_, k) => k);
  const u = (t: number, x: number) =>
    starts.reduce((sum, k) => sum + switchedOn(t - k, x) - switchedOn(t - k - duration, x), 0);
  const boundary = { xmin: { neumann: `mod(t, 1) < ${duration}` }, xmax: { neumann: 0 } };
  return { data: { domain: "interval", endTime: count, diffusion, boundary }, sides: [1], exact: [u] };
}

/** A row of vortices that a pressure and a source keep going, between slip walls or with its own boundary values. */
function vortices(_: number, dice: Dice): Known {
  const [viscosity, density, frequency] = [dice.size(0.03, 3), dice.size(0.3, 3), dice.between(0, 6)];
  const slips = dice.pick([true, false]);
  const [a, b] = slips ? [PI, PI] : [dice.between(1, 4), dice.between(1, 4)];
  const shapes = [`${b}*sin(${a}*x)*cos(${b}*y)`, `(${-a})*cos(${a}*x)*sin(${b}*y)`];
  const pressure = [`(${-a})*sin(${a}*x)*cos(${b}*y)`, `(${-b})*cos(${a}*x)*sin(${b}*y)`];
  const u = shapes.map((shape) => `cos(${frequency}*t)*${shape}`);
  const drive = `(${viscosity * (a * a + b * b)}*cos(${frequency}*t) - ${density * frequency}*sin(${frequency}*t))`;
  const data = {
    ...{ equation: "stokes", domain: "square", endTime: 1, viscosity, density, initial: shapes },
    source: shapes.map((shape, i) => `${drive}*${shape} + ${pressure[i]}`),
    boundary: { default: slips ? "slip" : { dirichlet: u } },
  };
  return { data, sides: [1, 1], exact: u.map(compiled), finest: 1e-3 };
}

/** The layer of fluid that a shaking wall drags along. */
function shakenWall(_: number, dice: Dice): Known {
  const depth = dice.size(0.15, 0.6);
  const frequency = 2 * PI * dice.between(0.5, 2);
  const u = [`exp(-y/${depth})*cos(${frequency}*t - y/${depth})`, "0"];
  const viscosity = (frequency * depth ** 2) / 2;
  const data = {
    equation: "stokes",
    domain: "square",
    endTime: 1,
    viscosity,
    initial: u,
    boundary: { default: { dirichlet: u } },
  };
  return { data, sides: [1, 1], exact: u.map(compiled), finest: 2e-3 };
}

/** Two standing waves. */
function standingWaves(d: number, dice: Dice): Known {
  const sides = sidesOf(d, dice);
  const speed = dice.size(0.3, 3);
  const mode = (most: number) => {
    const k = sides.map((side) => (Math.ceil(dice.between(0.01, most)) * PI) / side);
    return `cos(${speed * Math.hypot(...k)}*t)*${k.map((entry, i) => `sin(${entry}*${AXES[i]})`).join("*")}`;
  };
  const v = `${mode(1)} + ${dice.between(0.1, 1)}*${mode(d === 1 ? 6 : 2)}`;
  const endTime = Number((dice.between(0.3, d === 1 ? 4 : 1) / speed).toPrecision(3));
  const data = { equation: "wave", domain: boxOf(sides), endTime, speed, initial: { v } };
  return { data, sides, exact: [compiled(v)], finest: d === 1 ? 1e-4 : 3e-3 };
}

/** A narrow pulse that splits, and bounces between two free ends. */
function bouncingPulse(_: number, dice: Dice): Known {
  const [centre, width] = [dice.between(0.4, 0.6), dice.size(0.03, 0.09)];
  const folded = (s: number) => Math.abs(s - 2 * Math.round(s / 2));
  const pulse = (s: number) => exp(-(((folded(s) - centre) / width) ** 2));
  const data = {
    ...{ equation: "wave", domain: "interval", endTime: dice.between(0.3, 3) },
    initial: { v: `exp(-((x - ${centre})/${width})^2)` },
    boundary: { default: { neumann: 0 } },
  };
  return { data, sides: [1], exact: [(t, x) => (pulse(x - t) + pulse(x + t)) / 2], finest: 1e-3 };
}

/** A conductivity and a capacity that both are 1 + βu. Then w = u + βu²/2 solves the linear heat equation. */
function softMaterial(d: number, dice: Dice): Known {
  const sides = sidesOf(d, dice);
  const beta = dice.size(0.3, 10);
  const k = sides.map(() => dice.between(1, 5));
  const phases = k.map((entry, i) => `${entry}*${AXES[i]} + ${dice.between(0, 6)}`);
  const wave = (turned: number) =>
    `exp(-${Math.hypot(...k) ** 2}*t)*${phases.map((phase, i) => `${i === turned ? "cos" : "sin"}(${phase})`).join("*")}`;
  const u = `((sqrt(1 + ${2 * beta}*(1 + ${wave(-1)})) - 1)/${beta})`;
  const radiating = (i: number, sign: number) => ({ neumann: `${sign * k[i]}*${wave(i)} + ${u}^4 - u^4` });
  const conditions = k.flatMap((_, i) =>
    ["min", "max"].map((end, side) => [AXES[i] + end, dice.pick([{ dirichlet: u }, radiating(i, 2 * side - 1)])]),
  );
  const data = {
    ...{ domain: boxOf(sides), endTime: dice.size(0.03, 1), initial: u },
    diffusion: `1 + ${beta}*u`,
    capacity: `1 + ${beta}*u`,
    boundary: Object.fromEntries(conditions),
  };
  return { data, sides, exact: [compiled(u)], flux: compiled(`-${k[0]}*${wave(0)}`), finest: d === 1 ? 1e-4 : 4e-3 };
}

/** A shock of Burgers' equation, which travels at the mean of the speeds on its two sides. */
function travellingShock(_: number, dice: Dice): Known {
  const [diffusion, jump, speed] = [dice.size(0.005, 0.1), dice.between(0.3, 1), dice.between(0.1, 0.5)];
  const u = `${speed} - ${jump}*tanh(${jump / (2 * diffusion)}*(x - 0.25 - ${speed}*t))`;
  const boundary = { default: { dirichlet: u } };
  const data = { domain: "interval", endTime: 1, diffusion, convection: ["u"], initial: u, boundary };
  return { data, sides: [1], exact: [compiled(u)] };
}

/** A front of Fisher's equation, in the closed form of Ablowitz and Zeppetella. */
function invadingFront(_: number, dice: Dice): Known {
  const side = dice.between(15, 30);
  const u = `1/(1 + exp((x - ${dice.between(0, 5)})/sqrt(6) - 5*t/6))^2`;
  const boundary = { default: { dirichlet: u } };
  const data = { domain: boxOf([side]), endTime: dice.between(2, 8), source: "u*(1 - u)", initial: u, boundary };
  return { data, sides: [side], exact: [compiled(u)] };
}

/** Each kind of problem, with the dimensions of its members in one round of the calibration. */
export const FAMILIES: [(d: number, dice: Dice) => Known, number[]][] = [
  [smoothHeat, [1, 2, 3]],
  [driftingSpot, [1, 2]],
  [twoLayers, [1, 2]],
  [movingFront, [1, 2]],
  [quench, [1, 2, 3]],
  [cornerSingularity, [2]],
  [thermalWave, [1, 2]],
  [pulses, [1]],
  [vortices, [2]],
  [shakenWall, [2]],
  [standingWaves, [1, 2]],
  [bouncingPulse, [1]],
  [softMaterial, [1, 2]],
  [travellingShock, [1]],
  [invadingFront, [1]],
  [narrowSource, [2, 3]],
];
