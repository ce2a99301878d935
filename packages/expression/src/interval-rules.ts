// Interval arithmetic, with a third number beside the two bounds: the height of what may hide between Gauss points. An
// operation hides its whole range where it jumps, or where its argument varies too much for a polynomial to follow it.
// Otherwise it passes on what its operands hide. So smooth data hide exactly nothing, however loose their bounds are.
//
// Bounds hold up to round-off.
import { Features } from "@st/core/internal";
import { functions, type NamedFunction, type Operation, operators } from "./operations.js";

/** The most by which the argument of exp, sin and their like may vary on a resolved piece. */
const WIDEST_ARGUMENT = 7;
/** The same for steps such as tanh, whose poles lie closer to the real axis. */
const WIDEST_STEP = 4;
/** The largest ratio between the ends of a denominator on a resolved piece. */
const LARGEST_RATIO = 8;
/** Higher powers can be narrow peaks. */
const HIGHEST_PLAIN_POWER = 8;
/** What is hidden is cut off here, so that sums of it stay finite. */
const HUGE = 1e290;

/**
 * Bounds one operation. The registers `r` hold the lower bound, the upper bound and the hidden height of each node, from its
 * index on. The operation's own feature counts once its argument varies `leeway` times more than usual. A
 * leeway of 0 means that the feature is not wanted.
 */
type Apply = (r: Float64Array, to: number, a: number, b: number, c: number, leeway: number) => void;

/** How to bound an operation. */
export interface IntervalRule {
  readonly apply: Apply;
  /** The type of the feature that the operation can make, or 0. */
  readonly type: number;
}

function store(r: Float64Array, to: number, lower: number, upper: number, hidden: number): void {
  r[to] = Number.isNaN(lower) ? -Infinity : lower;
  r[to + 1] = Number.isNaN(upper) ? Infinity : upper;
  r[to + 2] = hidden < HUGE ? hidden : HUGE;
}

/** The largest size in a range. Samples find a pole by themselves, so an infinite end does not count. */
function size(lower: number, upper: number): number {
  const largest = Math.max(-lower, upper);
  if (largest < Infinity) return largest;
  const least = Math.min(Math.abs(lower), Math.abs(upper));
  return least > 0 && least < Infinity ? least : 1;
}

function height(lower: number, upper: number): number {
  return upper - lower < Infinity ? upper - lower : size(lower, upper);
}

/** The share of an operand's range that is hidden. */
function hiddenShare(r: Float64Array, a: number): number {
  return r[a + 2] === 0 ? 0 : Math.min(1, r[a + 2] / height(r[a], r[a + 1]));
}

/** Stores a range, of which this share is hidden. */
function storeShare(r: Float64Array, to: number, p: number, q: number, share: number): void {
  const lower = Math.min(p, q);
  const upper = Math.max(p, q);
  store(r, to, lower, upper, share === 0 ? 0 : share * height(lower, upper));
}

/** A product in which 0 · ∞ is 0. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

const multiply: Apply = (r, to, a, b) => {
  const hidden = r[a + 2] * size(r[b], r[b + 1]) + r[b + 2] * size(r[a], r[a + 1]);
  const p = times(r[a], r[b]);
  const q = times(r[a], r[b + 1]);
  const s = times(r[a + 1], r[b]);
  const t = times(r[a + 1], r[b + 1]);
  const lower = Math.min(p, q, s, t);
  store(r, to, a === b ? Math.max(0, lower) : lower, Math.max(p, q, s, t), hidden);
};

const divide: Apply = (r, to, a, b, c, leeway) => {
  const lower = r[b];
  const upper = r[b + 1];
  if (lower < 0 && upper > 0) store(r, to, -Infinity, Infinity, hiddenShare(r, b));
  else {
    const near = Math.min(Math.abs(lower), Math.abs(upper));
    const far = Math.max(Math.abs(lower), Math.abs(upper));
    const sign = upper > 0 ? 1 : -1;
    const isPeak = leeway > 0 && near > 0 && far > leeway * LARGEST_RATIO * near;
    storeShare(r, to, sign / near, sign / far, isPeak ? 1 : hiddenShare(r, b));
  }
  multiply(r, to, a, to, c, 0);
};

const power: Apply = (r, to, a, b, _c, leeway) => {
  const exponent = r[b];
  const share = Math.max(hiddenShare(r, a), hiddenShare(r, b));
  if (exponent !== r[b + 1]) {
    const low = Math.max(0, r[a]);
    const corners = [low ** exponent, low ** r[b + 1], r[a + 1] ** exponent, r[a + 1] ** r[b + 1]];
    const lower = Math.min(...corners);
    const upper = Math.max(...corners);
    const isPeak = leeway > 0 && low > 0 && upper > Math.exp(leeway * WIDEST_ARGUMENT) * lower;
    return storeShare(r, to, r[a] < 0 ? -upper : lower, upper, isPeak ? 1 : share);
  }
  const isWhole = Number.isInteger(exponent);
  const near = r[a] > 0 ? r[a] : isWhole && r[a + 1] < 0 ? -r[a + 1] : 0;
  const far = isWhole ? Math.max(-r[a], r[a + 1]) : Math.max(0, r[a + 1]);
  const isLowPeak = exponent < 0 && near > 0 && far > leeway * LARGEST_RATIO * near;
  const isHighPeak =
    Math.abs(exponent) > HIGHEST_PLAIN_POWER && Math.abs(exponent) * Math.log(far / near) > leeway * WIDEST_ARGUMENT;
  const hidden = leeway > 0 && (isLowPeak || isHighPeak) ? 1 : share;
  if (!isWhole || exponent % 2 === 0) storeShare(r, to, near ** exponent, far ** exponent, hidden);
  else if (exponent < 0 && r[a] <= 0 && r[a + 1] >= 0) storeShare(r, to, -Infinity, Infinity, hidden);
  else storeShare(r, to, r[a] ** exponent, r[a + 1] ** exponent, hidden);
};

/** A function that is monotone on its domain, and resolved while its argument varies by at most `widest`. */
function monotone({ apply: f }: Operation, widest = Infinity, from = -Infinity, until = Infinity): IntervalRule {
  return {
    type: widest < Infinity ? Features.steep : 0,
    apply(r, to, a, _b, _c, leeway) {
      const share = leeway > 0 && r[a + 1] - r[a] > leeway * widest ? 1 : hiddenShare(r, a);
      storeShare(r, to, f(Math.min(Math.max(r[a], from), until)), f(Math.max(Math.min(r[a + 1], until), from)), share);
    },
  };
}

/** A function that rises in steps. */
function staircase({ apply: f }: Operation): IntervalRule {
  return {
    type: Features.jump,
    apply: (r, to, a, _b, _c, leeway) => storeShare(r, to, f(r[a]), f(r[a + 1]), leeway > 0 ? 1 : hiddenShare(r, a)),
  };
}

/** Sine or cosine, with its maximum at `crest`. */
function wave({ apply: f }: Operation, crest: number): IntervalRule {
  const reaches = (lower: number, upper: number, phase: number): boolean =>
    Math.ceil((lower - phase) / (2 * Math.PI)) <= (upper - phase) / (2 * Math.PI);
  return {
    type: Features.steep,
    apply(r, to, a, _b, _c, leeway) {
      const width = r[a + 1] - r[a];
      if (leeway > 0 && width > leeway * WIDEST_ARGUMENT) return store(r, to, -1, 1, 2);
      if (!(width < 2 * Math.PI)) return store(r, to, -1, 1, Math.min(2, r[a + 2]));
      const p = f(r[a]);
      const q = f(r[a + 1]);
      const lower = reaches(r[a], r[a + 1], crest + Math.PI) ? -1 : Math.min(p, q);
      const upper = reaches(r[a], r[a + 1], crest) ? 1 : Math.max(p, q);
      store(r, to, lower, upper, Math.min(r[a + 2], upper - lower));
    },
  };
}

/** Stores a truth value that is sure to hold, sure to fail, or open. */
function storeTruth(r: Float64Array, to: number, holds: boolean, fails: boolean, share: number): void {
  if (holds || fails) store(r, to, Number(holds), Number(holds), 0);
  else store(r, to, 0, 1, share);
}

function ordering({ apply: compare }: Operation): IntervalRule {
  return {
    type: Features.jump,
    apply(r, to, a, b, _c, leeway) {
      const share = leeway > 0 ? 1 : Math.max(hiddenShare(r, a), hiddenShare(r, b));
      storeShare(r, to, compare(r[a], r[b + 1]), compare(r[a + 1], r[b]), share);
    },
  };
}

/** Two numbers are equal on a whole piece only where they have steps, so this makes no feature of its own. */
function equality(ifEqual: boolean): IntervalRule {
  return {
    type: 0,
    apply(r, to, a, b) {
      const equal = r[a] === r[a + 1] && r[b] === r[b + 1] && r[a] === r[b];
      const apart = r[a + 1] < r[b] || r[a] > r[b + 1];
      storeTruth(r, to, ifEqual ? equal : apart, ifEqual ? apart : equal, r[a + 2] + r[b + 2] > 0 ? 1 : 0);
    },
  };
}

const select: Apply = (r, to, condition, a, b) => {
  const isTrue = r[condition] > 0 || r[condition + 1] < 0;
  const isFalse = r[condition] === 0 && r[condition + 1] === 0;
  if (isTrue) return store(r, to, r[a], r[a + 1], r[a + 2]);
  if (isFalse) return store(r, to, r[b], r[b + 1], r[b + 2]);
  const lower = Math.min(r[a], r[b]);
  const upper = Math.max(r[a + 1], r[b + 1]);
  store(r, to, lower, upper, Math.max(r[a + 2], r[b + 2], hiddenShare(r, condition) * height(lower, upper)));
};

function extreme({ apply: pick }: Operation): IntervalRule {
  const picksLarger = pick(0, 1) === 1;
  return {
    type: Features.kink,
    apply(r, to, a, b, _c, leeway) {
      const overlap = Math.min(r[a + 1] - r[b], r[b + 1] - r[a]);
      if (overlap <= 0) {
        const chosen = r[a] >= r[b + 1] === picksLarger ? a : b;
        return store(r, to, r[chosen], r[chosen + 1], r[chosen + 2]);
      }
      const lower = pick(r[a], r[b]);
      const upper = pick(r[a + 1], r[b + 1]);
      const hidden = Math.max(leeway > 0 ? overlap : 0, r[a + 2], r[b + 2]);
      store(r, to, lower, upper, Math.min(hidden, height(lower, upper)));
    },
  };
}

function leastSize(r: Float64Array, a: number): number {
  return Math.max(0, r[a], -r[a + 1]);
}

const absolute: Apply = (r, to, a, _b, _c, leeway) => {
  const kink = leeway > 0 ? Math.min(-r[a], r[a + 1]) : 0;
  store(r, to, leastSize(r, a), Math.max(-r[a], r[a + 1]), Math.max(kink, r[a + 2]));
};

const hyperbolicCosine: Apply = (r, to, a, _b, _c, leeway) => {
  const share = leeway > 0 && r[a + 1] - r[a] > leeway * WIDEST_STEP ? 1 : hiddenShare(r, a);
  storeShare(r, to, Math.cosh(leastSize(r, a)), Math.cosh(Math.max(-r[a], r[a + 1])), share);
};

/** The arctangent is resolved on pieces that are short beside their distance from its poles at ±i. */
const arctangent: Apply = (r, to, a, _b, _c, leeway) => {
  const isStep = leeway > 0 && r[a + 1] - r[a] > leeway * WIDEST_STEP * (1 + leastSize(r, a));
  storeShare(r, to, Math.atan(r[a]), Math.atan(r[a + 1]), isStep ? 1 : hiddenShare(r, a));
};

const tangent: Apply = (r, to, a) => {
  const hasPole = Math.round(r[a] / Math.PI) !== Math.round(r[a + 1] / Math.PI);
  storeShare(r, to, hasPole ? -Infinity : Math.tan(r[a]), hasPole ? Infinity : Math.tan(r[a + 1]), hiddenShare(r, a));
};

const angle: Apply = (r, to, y, x) => {
  const share = Math.max(hiddenShare(r, y), hiddenShare(r, x));
  if (r[x] < 0 && r[y] < 0 && r[y + 1] >= 0) return storeShare(r, to, -Math.PI, Math.PI, share);
  const corners = [0, 1, 2, 3].map((k) => Math.atan2(r[y + (k & 1)], r[x + (k >> 1)]));
  storeShare(r, to, Math.min(...corners), Math.max(...corners), share);
};

function plain(apply: Apply): IntervalRule {
  return { apply, type: 0 };
}

function steep(apply: Apply): IntervalRule {
  return { apply, type: Features.steep };
}

/** Whether an ascending list has an entry strictly between two numbers. */
function hasBetween(sorted: readonly number[], lower: number, upper: number): boolean {
  let first = 0;
  for (let end = sorted.length; first < end;) {
    const middle = (first + end) >> 1;
    if (sorted[middle] <= lower) first = middle + 1;
    else end = middle;
  }
  return sorted[first] < upper;
}

function namedRule(named: NamedFunction): IntervalRule {
  const { breaks = [] } = named;
  return {
    type: breaks.length === 0 ? 0 : named.derivative ? Features.kink : Features.jump,
    apply(r, to, a, _b, _c, leeway) {
      const [lower, upper] = named.range?.(r[a], r[a + 1]) ?? [-Infinity, Infinity];
      storeShare(r, to, lower, upper, leeway > 0 && hasBetween(breaks, r[a], r[a + 1]) ? 1 : hiddenShare(r, a));
    },
  };
}

const f = functions;
const rules = new Map<Operation, IntervalRule>([
  [operators["+"], plain((r, to, a, b) => store(r, to, r[a] + r[b], r[a + 1] + r[b + 1], r[a + 2] + r[b + 2]))],
  [operators["-"], plain((r, to, a, b) => store(r, to, r[a] - r[b + 1], r[a + 1] - r[b], r[a + 2] + r[b + 2]))],
  [operators.negate, plain((r, to, a) => store(r, to, -r[a + 1], -r[a], r[a + 2]))],
  [operators["*"], plain(multiply)],
  [operators["/"], steep(divide)],
  [operators["^"], steep(power)],
  ...(["<", "<=", ">", ">="] as const).map((symbol) => [operators[symbol], ordering(operators[symbol])] as const),
  [operators["=="], equality(true)],
  [operators["!="], equality(false)],
  [operators.select, plain(select)],
  [f.sin, wave(f.sin, Math.PI / 2)],
  [f.cos, wave(f.cos, 0)],
  [f.tan, plain(tangent)],
  [f.atan, steep(arctangent)],
  [f.atan2, plain(angle)],
  [f.cosh, steep(hyperbolicCosine)],
  ...[f.exp, f.expm1, f.sinh].map((of) => [of, monotone(of, WIDEST_ARGUMENT)] as const),
  ...[f.tanh, f.erf, f.erfc].map((of) => [of, monotone(of, WIDEST_STEP)] as const),
  ...[f.asinh, f.cbrt].map((of) => [of, monotone(of)] as const),
  ...[f.asin, f.acos, f.atanh].map((of) => [of, monotone(of, Infinity, -1, 1)] as const),
  ...[f.log, f.log2, f.log10, f.sqrt].map((of) => [of, monotone(of, Infinity, 0)] as const),
  [f.log1p, monotone(f.log1p, Infinity, -1)],
  [f.acosh, monotone(f.acosh, Infinity, 1)],
  [f.abs, { apply: absolute, type: Features.kink }],
  [f.min, extreme(f.min)],
  [f.max, extreme(f.max)],
  ...[f.sign, f.floor, f.ceil, f.round].map((of) => [of, staircase(of)] as const),
]);

/** The rule that bounds an operation. */
export function intervalRule(operation: Operation): IntervalRule {
  return operation.named ? namedRule(operation.named) : (rules.get(operation) as IntervalRule);
}
