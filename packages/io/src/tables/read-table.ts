import { InputError } from "@st/core";
import { checkOptions, checkWord, quoted } from "@st/core/internal";
import { type Column, type Entry, selectColumns } from "./columns.js";
import { type DecimalMark, evidentMark, isNumber, numberOf } from "./numbers.js";
import { decodeSheet, type Sheet, sheetOf, tidy } from "./sheet.js";
import { type DateOrder, isStamp, secondsBetween, stampOf } from "./time-stamps.js";

/** The options of {@link readTable}. */
export interface TableOptions {
  /**
   * The argument's column and the value's, by their titles or by their numbers from 1. Three columns are a date's, a
   * time's and the value's. By default the file must have just two columns, which are taken in their order.
   */
  readonly columns?: readonly Column[];
  /**
   * The decimal mark. By default it follows from the numbers, so it is needed only if all of them can be read in both
   * ways, as 1,234 can.
   */
  readonly decimal?: DecimalMark;
  /**
   * The order of day and month in dates such as 01/02/2024. By default it follows from the dates, so it is needed only
   * if all of them can be read in both ways.
   */
  readonly dates?: DateOrder;
  /** The time stamp that becomes the time 0. By default it is that of the first row. */
  readonly start?: string;
  /** What to do with a row that lacks its value. By default it is refused. */
  readonly missing?: "refuse" | "skip";
}

/** The result of {@link readTable}. */
export interface Table {
  /** Pairs of an argument and its value. The arguments ascend; time stamps have become seconds. */
  readonly rows: number[][];
  /** Sentences for the user on how the file was read. */
  readonly notes: readonly string[];
}

/** What spreadsheets and loggers write for a value that they lack. */
const MISSING = /^(|-+|\?|\.|[+-]?nan|#?n\/?a|null|none|#[a-z/0]+[!?])$/i;

/** Spreadsheets count days from 1900. These are about 1995 and 2050. */
const SERIAL_DAYS = { from: 35_000, to: 55_000 };

function fault({ line }: Entry, reason: string): InputError {
  return new InputError(`line ${line}: ${reason}`);
}

function chooseMark({ rows, separator }: Sheet, entries: readonly Entry[]): DecimalMark {
  const cellsOf = ({ argument, value }: Entry): string[] => [argument, value];
  const evident =
    evidentMark(entries.flatMap(cellsOf)) ??
    evidentMark(rows.filter(({ line }) => line >= entries[0].line).flatMap(({ cells }) => cells));
  if (evident) return evident;
  // Semicolons are mostly used where the comma is the decimal mark. Elsewhere a point is one.
  const isDoubtful = (cell: string): boolean => isNumber(cell) && (separator === ";" ? /[.,]/ : /,/).test(cell);
  const doubtful = entries.find((entry) => cellsOf(entry).some(isDoubtful));
  if (!doubtful) return "point";
  const cell = cellsOf(doubtful).find(isDoubtful) ?? "";
  throw fault(
    doubtful,
    `${cell} could be ${numberOf(cell, "point")} or ${numberOf(cell, "comma")}; add decimal: point, or decimal: comma`,
  );
}

function readNumber(entry: Entry, cell: string, mark: DecimalMark): number {
  const number = numberOf(cell, mark);
  if (Number.isFinite(number)) return number;
  const hint = isNumber(cell) && Number.isNaN(number) ? `, as the decimal mark of this table is a ${mark}` : "";
  throw fault(entry, `${quoted(cell)} is not a number${hint}`);
}

/** The seconds from the start to each entry, with NaN for one that cannot be read in this order. */
function secondsFrom(start: string, entries: readonly Entry[], order: DateOrder): number[] {
  const origin = stampOf(start, order);
  return entries.map(({ argument }) => {
    const stamp = stampOf(argument, order);
    return origin && stamp ? secondsBetween(origin, stamp) : NaN;
  });
}

function readStamps(entries: readonly Entry[], start: string, given: DateOrder | undefined): number[] {
  const orders: DateOrder[] = given ? [given] : ["day-first", "month-first"];
  const readings = orders.map((order) => secondsFrom(start, entries, order));
  const [seconds, other = seconds] = readings.filter((reading) => !reading.includes(NaN));
  if (!seconds) {
    const entry = entries[Math.max(...readings.map((reading) => reading.findIndex(Number.isNaN)))];
    throw fault(entry, `${quoted(entry.argument)} is not a time stamp like ${quoted(start)}`);
  }
  const doubtful = entries.find((_, k) => seconds[k] !== other[k]);
  if (!doubtful) return seconds;
  throw fault(
    doubtful,
    `${quoted(doubtful.argument)} could have the day or the month first; add dates: day-first, or dates: month-first`,
  );
}

function checkAscending(entries: readonly Entry[], values: readonly number[], areStamps: boolean): void {
  const k = values.findIndex((value, index) => index > 0 && value <= values[index - 1]);
  if (k < 0) return;
  const [before, entry] = entries.slice(k - 1, k + 1);
  const reason =
    values[k] === values[k - 1]
      ? `${quoted(entry.argument)} is repeated from line ${before.line}; remove one of the two rows`
      : `${quoted(entry.argument)} comes after ${quoted(before.argument)} of line ${before.line}; sort the rows in ascending order`;
  throw fault(
    entry,
    reason + (areStamps ? ". If the clock was put back, or passed midnight, give stamps with a date and a zone" : ""),
  );
}

function checkTableOptions(options: TableOptions): void {
  checkOptions("readTable", options, { columns: true, decimal: true, dates: true, start: true, missing: true });
  checkWord("decimal", options.decimal, ["point", "comma"]);
  checkWord("dates", options.dates, ["day-first", "month-first"]);
  checkWord("missing", options.missing, ["refuse", "skip"]);
  const { columns = [1, 2], start } = options;
  const isColumn = (column: Column): boolean => typeof column === "string" || (Number.isInteger(column) && column >= 1);
  if (![2, 3].includes(columns.length) || !columns.every(isColumn)) {
    throw new InputError(
      "expected [argument, value] or [date, time, value], by their titles or by numbers from 1",
      "columns",
    );
  }
  if (start !== undefined && !isStamp(tidy(start))) {
    throw new InputError(`expected a time stamp such as 2024-01-31 06:00, but got ${quoted(start)}`, "start");
  }
}

/**
 * Reads two columns of a CSV file as spreadsheets and loggers save it: with any usual separator, decimal mark and encoding,
 * with titles above the data, and with time stamps. A row that is out of order, repeated, incomplete or ambiguous is an
 * `InputError` that gives its line.
 *
 * @example
 * ```ts
 * import { readTable } from "st-fem/io";
 *
 * // Your own table would come from readFileSync("weather.csv").
 * const bytes = new TextEncoder().encode("time;wind;air\n0;3;12,5\n3600;4;14,25\n");
 * const { rows } = readTable(bytes, { columns: ["time", "air"] });
 * console.log(rows); // [0, 12.5] and [3600, 14.25]
 * ```
 */
export function readTable(bytes: Uint8Array, options: TableOptions = {}): Table {
  checkTableOptions(options);
  const { columns, missing = "refuse" } = options;
  const sheet = sheetOf(decodeSheet(bytes, columns?.filter((column) => typeof column === "string") ?? []));
  const { entries: all, footer } = selectColumns(sheet, columns);
  const notes = footer.length > 0 ? [`the text below the data, from line ${footer[0]} on, is left out`] : [];

  const gaps = all.filter(({ value }) => MISSING.test(value));
  const entries = all.filter(({ value }) => !MISSING.test(value));
  if (entries.length === 0) throw fault(gaps[0], "the value is missing, and so are all others in its column");
  if (gaps.length > 0 && missing === "refuse") {
    throw fault(gaps[0], "the value is missing; fill it in, or add missing: skip to interpolate across such rows");
  }
  if (gaps.length > 0)
    notes.push(`rows without a value are left out: ${gaps.length} of them, from line ${gaps[0].line} on`);
  const unplaced = entries.find(({ argument }) => argument === "");
  if (unplaced) throw fault(unplaced, "the argument is missing");

  const mark = options.decimal ?? chooseMark(sheet, entries);
  const areStamps = isStamp(all[0].argument);
  if (!areStamps && options.start !== undefined) throw new InputError("start needs a column of time stamps", "start");
  const start = tidy(options.start ?? all[0].argument);
  const nodes = areStamps
    ? readStamps(entries, start, options.dates)
    : entries.map((entry) => readNumber(entry, entry.argument, mark));
  if (areStamps) notes.push(`time stamps are read as seconds since ${start}; the last is ${nodes[nodes.length - 1]}`);
  else if (nodes.every((node) => node > SERIAL_DAYS.from && node < SERIAL_DAYS.to)) {
    notes.push(
      `the arguments start at ${nodes[0]}. If they are the days of a spreadsheet, call the table with ${nodes[0]} + t/86400`,
    );
  }
  checkAscending(entries, nodes, areStamps);
  return { rows: entries.map((entry, k) => [nodes[k], readNumber(entry, entry.value, mark)]), notes };
}
