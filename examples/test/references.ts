// What the tutorials' problems should give, computed without st.

/** The insulated pipe as a problem in the radius alone: finite volumes round nodes, and explicit steps in time. */
export function pipeTemperature(time: number, radius: number, dr = 0.0005): number {
  const [bore, seam, jacket] = [0.025, 0.035, 0.065];
  const last = Math.round((jacket - bore) / dr);
  const capacities = new Float64Array(last + 1);
  const conductances = Float64Array.from({ length: last }, (_, i) => {
    const r = bore + (i + 0.5) * dr;
    const [conductivity, capacity] = r < seam ? [45, 3.6e6] : [0.045, 1e5];
    capacities[i] += (capacity * (r - dr / 4) * dr) / 2;
    capacities[i + 1] += (capacity * (r + dr / 4) * dr) / 2;
    return (conductivity * r) / dr;
  });
  const u = new Float64Array(last + 1).fill(20);
  const steps = Math.ceil(time / (2e4 * dr ** 2));
  for (let step = 0; step < steps; step++) {
    let inflow = 500 * bore * (150 - u[0]);
    for (let i = 0; i <= last; i++) {
      const outflow = i < last ? conductances[i] * (u[i] - u[i + 1]) : 10 * jacket * (u[i] - 20);
      u[i] += ((time / steps) * (inflow - outflow)) / capacities[i];
      inflow = outflow;
    }
  }
  return u[Math.round((radius - bore) / dr)];
}

/** The sheet under the laser: each instant's heat spreads as a Gaussian, and mirror images make the edges insulating. */
export function sheetTemperature(time: number, x: number, y: number, steps = 4000): number {
  const [power, thickness, radius, start, speed, capacity, diffusivity] = [50, 0.001, 0.001, 0.01, 0.005, 4e6, 5e-6];
  let sum = 0;
  for (let step = 0; step < steps; step++) {
    const s = ((step + 0.5) * time) / steps;
    const variance = radius ** 2 + 2 * diffusivity * (time - s);
    const images = (offset: number, period: number): number =>
      [-2, -1, 0, 1, 2].reduce((total, n) => total + Math.exp(-((offset - n * period) ** 2) / (2 * variance)), 0);
    const spot = start + speed * s;
    sum += ((images(x - spot, 0.08) + images(x + spot, 0.08)) * images(y, 0.02)) / (2 * Math.PI * variance);
  }
  return 20 + (power / (capacity * thickness)) * sum * (time / steps);
}

/** The L-shape by five-point differences with n steps a unit, and explicit steps in time. */
function plateByDifferences(time: number, x: number, y: number, n: number): number {
  const width = 2 * n + 1;
  const steps = Math.ceil(5 * time * n * n);
  const dt = time / steps;
  let u = new Float64Array(width * width);
  let next = new Float64Array(width * width);
  for (let step = 0; step < steps; step++) {
    for (let row = 1; row < 2 * n; row++) {
      const end = row * width + (row > n ? 2 * n : n);
      for (let k = row * width + 1; k < end; k++) {
        next[k] = u[k] + dt * (1 + n * n * (u[k - 1] + u[k + 1] + u[k - width] + u[k + width] - 4 * u[k]));
      }
    }
    [u, next] = [next, u];
  }
  return u[Math.round(n * (y + 1)) * width + Math.round(n * (x + 1))];
}

/** The L-shape, extrapolated from two grids. The corner makes their error fall like h^(4/3). */
export function plateTemperature(time: number, x: number, y: number, n = 40): number {
  const [coarse, fine] = [n, 2 * n].map((steps) => plateByDifferences(time, x, y, steps));
  return fine + (fine - coarse) / (2 ** (4 / 3) - 1);
}

/** Linear interpolation between rows, and constant beyond the ends. */
function interpolated(rows: readonly (readonly number[])[], at: number): number {
  const next = rows.findIndex(([key]) => key >= at);
  if (next <= 0) return rows[next === 0 ? 0 : rows.length - 1][1];
  const [[from, before], [to, after]] = [rows[next - 1], rows[next]];
  return before + ((after - before) * (at - from)) / (to - from);
}

/** The billet by finite volumes round nodes, n to the radius, and explicit steps in time. Node (i, j) is `j * (n + 1) + i`. */
function billetByVolumes(time: number, n: number): Float64Array {
  const conductivity = [
    [293, 53],
    [1073, 27],
  ];
  const capacity = [
    [293, 3.5e6],
    [873, 6e6],
    [1008, 9e6],
    [1173, 5.1e6],
  ];
  const furnace = [
    [0, 900],
    [600, 1400],
  ];
  const h = 0.05 / n;
  const ring = (i: number): number => ((Math.min(n, i + 0.5) ** 2 - Math.max(0, i - 0.5) ** 2) * (h * h)) / 2;
  const length = (j: number): number => (j === 0 || j === 2 * n ? h / 2 : h);
  const u = new Float64Array((n + 1) * (2 * n + 1)).fill(293);
  const gains = new Float64Array(u.length);
  const conduct = (from: number, to: number, area: number): void => {
    const heat = (interpolated(conductivity, (u[from] + u[to]) / 2) * area * (u[from] - u[to])) / h;
    gains[from] -= heat;
    gains[to] += heat;
  };
  const steps = Math.ceil(time / (8e3 * h * h));
  for (let step = 0; step < steps; step++) {
    const outside = interpolated(furnace, ((step + 0.5) * time) / steps);
    gains.fill(0);
    for (let j = 0, k = 0; j <= 2 * n; j++) {
      for (let i = 0; i <= n; i++, k++) {
        if (i < n) conduct(k, k + 1, (i + 0.5) * h * length(j));
        if (j < 2 * n) conduct(k, k + n + 1, ring(i));
        const surface = (i === n ? n * h * length(j) : 0) + (j === 2 * n ? ring(i) : 0);
        if (surface > 0) gains[k] += surface * (0.8 * 5.67e-8 * (outside ** 4 - u[k] ** 4) + 20 * (outside - u[k]));
      }
    }
    for (let k = 0; k < u.length; k++) {
      const volume = ring(k % (n + 1)) * length(Math.floor(k / (n + 1)));
      u[k] += ((time / steps) * gains[k]) / (volume * interpolated(capacity, u[k]));
    }
  }
  return u;
}

/** The billet, extrapolated from two grids. Their error falls like h². */
export function billetTemperature(time: number, radius: number, y: number, n = 8): number {
  const [coarse, fine] = [n, 2 * n].map(
    (cells) =>
      billetByVolumes(time, cells)[Math.round((cells * y) / 0.05) * (cells + 1) + Math.round((cells * radius) / 0.05)],
  );
  return fine + (fine - coarse) / 3;
}
