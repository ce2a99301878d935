// Numbers as spreadsheets write them. A comma or a point may be the decimal mark or may group thousands, so the whole table
// decides which it is.

/** The decimal mark of a table. */
export type DecimalMark = "point" | "comma";

function numberPattern(mark: string, grouping: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${grouping} '’]\\d{3})+`;
  return new RegExp(`^[+-]?(?:(?:\\d+|${grouped})(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:[eEdD][+-]?\\d+)?$`);
}

const PATTERNS = { point: numberPattern(".", ","), comma: numberPattern(",", ".") };

/** The value of a cell with this decimal mark, or NaN. */
export function numberOf(cell: string, mark: DecimalMark): number {
  if (!PATTERNS[mark].test(cell)) return NaN;
  const plain = cell.replace(mark === "point" ? /[, '’]/g : /[. '’]/g, "");
  return Number(plain.replace(",", ".").replace(/d/i, "e"));
}

/** Whether a cell is a number with either decimal mark. */
export function isNumber(cell: string): boolean {
  return PATTERNS.point.test(cell) || PATTERNS.comma.test(cell);
}

/** The decimal mark of the first of these cells that can be read in only one way. */
export function evidentMark(cells: readonly string[]): DecimalMark | undefined {
  const telling = cells.find((cell) => PATTERNS.point.test(cell) !== PATTERNS.comma.test(cell));
  return telling === undefined ? undefined : PATTERNS.point.test(telling) ? "point" : "comma";
}
