// Each step puts the bars of the step before to a test: a value moves by about the error that it had. Some problems make all
// bars too small by a like factor, as a front does whose small delays add up. A failed test reveals that factor.

/** The margin on the factor by which a value has moved further than its bar. */
const MARGIN = 1.5;
/** A larger factor only says that the last mesh was far too coarse. */
const LARGEST_WIDENING = 10;

/** Remembers the last value and bar of each goal of a run. */
export class TrackRecord {
  private readonly last = new Map<string, { value: number; bar: number }>();

  /** Notes a goal's new value and bar, and returns the factor by which that bar is to be widened. */
  widening(goal: string, value: number, bar: number): number {
    const last = this.last.get(goal);
    this.last.set(goal, { value, bar });
    if (!last || !(last.bar > 0)) return 1;
    const factor = (MARGIN * Math.abs(value - last.value)) / last.bar;
    return Math.min(Math.max(factor, 1), LARGEST_WIDENING);
  }
}
