import type { Value } from "@st/fosls";

/** The digits of a value that has no error bar. */
const PLAIN_DIGITS = 7;
/** No value is printed to more digits than this, however small its bar. */
const MOST_DIGITS = 12;
/** Values whose leading digit has a power of ten in this range are written without an exponent. */
const FIXED_POWERS = { least: -4, most: 6 };

/** The power of ten of the leading digit. */
function leadingPower(value: number): number {
  return Number(value.toExponential().split("e")[1]);
}

/** `units` × 10^power, with all its digits. */
function write(units: number, power: number, withExponent: boolean): string {
  const value = Number(`${units}e${power}`);
  if (!withExponent) return value.toFixed(Math.max(0, -power));
  return units === 0 ? "0" : value.toExponential(String(Math.abs(units)).length - 1).replace("+", "");
}

/** One number of {@link formatValue}. Without a bar it has at most so many `digits`. */
export function formatNumber(value: number, error: number | undefined, digits = PLAIN_DIGITS): string {
  // JSON has null in place of NaN and infinity.
  if (!Number.isFinite(value)) return "none";
  const plain = String(Number(value.toPrecision(digits)));
  if (error === undefined) return plain;
  if (!Number.isFinite(error)) return `${plain} ± ?`;
  if (error === 0) return `${Number(value.toPrecision(MOST_DIGITS))} ± 0`;
  const leading = leadingPower(Math.max(Math.abs(value), error));
  // A bar has one digit, or two if the first is 1. It is rounded up, so that it never claims too much.
  const barPower = leadingPower(error) - Number(error.toExponential().startsWith("1"));
  const power = Math.max(barPower, leading - MOST_DIGITS + 1);
  const inUnits = (number: number): number => Number((number / 10 ** power).toPrecision(15));
  const withExponent = leading < FIXED_POWERS.least || leading > FIXED_POWERS.most;
  const centre = write(Math.round(inUnits(value)), power, withExponent);
  return `${centre} ± ${write(Math.ceil(inUnits(error)), power, withExponent || power < 2 * FIXED_POWERS.least)}`;
}

/**
 * Writes a value to the digits that its error bar supports, or to seven digits if it has none.
 *
 * @example
 * ```ts
 * import { formatValue } from "st-fem/report";
 *
 * console.log(formatValue(72.86149, 0.0271)); // 72.86 ± 0.03
 * ```
 */
export function formatValue(value: Value, error?: Value): string {
  if (!Array.isArray(value)) return formatNumber(value, Array.isArray(error) ? Math.hypot(...error.flat()) : error);
  return `[${value.map((entry, i) => formatValue(entry, Array.isArray(error) ? error[i] : error)).join(", ")}]`;
}

/** A whole number with narrow gaps between its thousands. */
export function formatCount(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, "\u202f");
}

/** Writes a share as a percentage with two digits. */
export function formatShare(share: number): string {
  return Number.isFinite(share) ? `${Number((100 * share).toPrecision(2))}%` : "?";
}
