/** Panels are at most this share of |v| wide, so a peak as narrow as a quarter of that is seen. */
const WIDEST = 2 ** -10;
/** Near 0 they stop shrinking at this share of the farthest value. */
const NEAR_ZERO = 1e-2;
/**
 * A panel is halved until Simpson's rule changes by less than this share of its integral, or of that of a widest panel.
 */
const TOLERANCE = 1e-11;
const MOST_HALVINGS = 30;

/** The integral of f from an origin in one direction, as a table of its values and slopes. */
class Branch {
  private readonly f: (distance: number) => number;
  private readonly origin: number;
  private readonly sign: number;
  private readonly nodes = [0];
  private readonly integrals = [0];
  private readonly slopes: number[];
  private last = 0;

  constructor(f: (value: number) => number, origin: number, sign: number) {
    this.f = (distance) => f(origin + sign * distance);
    this.origin = origin;
    this.sign = sign;
    this.slopes = [f(origin)];
  }

  /** The integral over this positive distance, by cubic Hermite interpolation. */
  at(distance: number): number {
    const { nodes, integrals, slopes } = this;
    if (distance > nodes[nodes.length - 1]) this.extend(distance);
    const k = this.panelOf(distance);
    const width = nodes[k + 1] - nodes[k];
    const s = (distance - nodes[k]) / width;
    const rise = integrals[k + 1] - integrals[k];
    const bend = (1 - s) * (width * slopes[k] - rise) - s * (width * slopes[k + 1] - rise);
    return integrals[k] + s * (rise + (1 - s) * bend);
  }

  private panelOf(distance: number): number {
    const { nodes } = this;
    if (nodes[this.last] <= distance && distance <= nodes[this.last + 1]) return this.last;
    let low = 0;
    for (let high = nodes.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (nodes[middle] <= distance) low = middle;
      else high = middle;
    }
    return (this.last = low);
  }

  /** It never passes the distance, since f may not be defined beyond it. */
  private extend(distance: number): void {
    const { nodes, slopes, origin, sign, f } = this;
    const floor = NEAR_ZERO * Math.max(Math.abs(origin), Math.abs(origin + sign * distance));
    for (let from = nodes[nodes.length - 1]; from < distance;) {
      const to = Math.min(
        distance,
        from + WIDEST * Math.max(floor, Math.abs(origin + sign * from), Number.MIN_VALUE / WIDEST),
      );
      const start = slopes[slopes.length - 1];
      const middle = f((from + to) / 2);
      const end = f(to);
      const allowed = TOLERANCE * (to - from) * Math.max(Math.abs(start), Math.abs(middle), Math.abs(end));
      this.append(to, middle, end, allowed, 0);
      from = to;
    }
  }

  /** Appends the panel from the last node to `to`, given f in its middle and at its end. */
  private append(to: number, middle: number, end: number, allowed: number, halvings: number): void {
    const { nodes, integrals, slopes, f } = this;
    const from = nodes[nodes.length - 1];
    const start = slopes[slopes.length - 1];
    const width = to - from;
    const left = f(from + width / 4);
    const right = f(to - width / 4);
    const coarse = (width * (start + 4 * middle + end)) / 6;
    const fine = (width * (start + 4 * left + 2 * middle + 4 * right + end)) / 12;
    const canHalve = halvings < MOST_HALVINGS && from < from + width / 4;
    if (canHalve && Math.abs(fine - coarse) > allowed) {
      this.append(from + width / 2, left, middle, allowed, halvings + 1);
      this.append(to, right, end, allowed, halvings + 1);
      return;
    }
    nodes.push(to);
    integrals.push(integrals[integrals.length - 1] + fine + (fine - coarse) / 15);
    slopes.push(end);
  }
}

/**
 * An antiderivative of f, which may have kinks, jumps and narrow peaks. Its table grows with the values that are asked
 * for.
 */
export function antiderivative(f: (value: number) => number): (value: number) => number {
  let table: { origin: number; up: Branch; down: Branch } | undefined;
  return (value) => {
    table ??= { origin: value, up: new Branch(f, value, 1), down: new Branch(f, value, -1) };
    const distance = value - table.origin;
    if (distance === 0 || !Number.isFinite(distance)) return distance;
    return distance > 0 ? table.up.at(distance) : -table.down.at(-distance);
  };
}
