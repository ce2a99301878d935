// Dates and times as loggers and spreadsheets write them. `Date.parse` will not do: it guesses, and differs between browsers.

/** Whether 01/02/2024 is the first of February, or the second of January. */
export type DateOrder = "day-first" | "month-first";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const CLOCK =
  /(?:^|t|,? |_)(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)? ?(?:([+-])(\d\d):?(\d\d)?)?$/;
/** A year with two digits is in this century if it is below this, as spreadsheets have it. */
const CENTURY_PIVOT = 50;
const HOUR = 3600;

function monthOf(word: string): number {
  if (/^\d+$/.test(word)) return Number(word);
  return word.length >= 3 ? MONTHS.findIndex((month) => month.startsWith(word)) + 1 : 0;
}

/** The words of a date as year, month and day. */
function inOrder(text: string, order: DateOrder): string[] | undefined {
  const words = /^(\d{4}|\d\d?|[a-z]+)(?:[-/]|[.,]? |\.)(\d\d?|[a-z]+)(?:[-/]|[.,]? |\.)(\d{4}|\d\d?)$/.exec(text);
  if (!words) return undefined;
  const [, first, second, third] = words;
  if (/^\d{4}$/.test(first)) return [first, second, third];
  if (third.length === 1) return undefined;
  // Nobody writes the month first with points.
  const isDayFirst = /^\d/.test(first) && (/^\D/.test(second) || text.includes(".") || order === "day-first");
  return isDayFirst ? [third, second, first] : [third, first, second];
}

/** The seconds from 1970 to the start of a day, or NaN. */
function dayOf(text: string, order: DateOrder): number {
  const words = inOrder(text, order);
  if (!words) return NaN;
  const short = Number(words[0]);
  const year = words[0].length === 4 ? short : short + (short < CENTURY_PIVOT ? 2000 : 1900);
  const month = monthOf(words[1]) - 1;
  const date = new Date(Date.UTC(year, month, Number(words[2])));
  return date.getUTCMonth() === month && date.getUTCDate() === Number(words[2]) ? date.getTime() / 1000 : NaN;
}

/** The seconds of a time of day, or of a duration if there is no date; or NaN. */
function clockOf(clock: RegExpExecArray, hasDate: boolean): number {
  const [, hourText, minutes, secondText = "0", half, , sign, zoneHours = "0", zoneMinutes = "0"] = clock;
  const given = Number(hourText);
  const seconds = Number(secondText.replace(",", "."));
  const mostHours = half ? 12 : hasDate ? 24 : Infinity;
  if (given > mostHours || Number(minutes) >= 60 || seconds >= 61) return NaN;
  const hours = half ? (given % 12) + (half === "p" ? 12 : 0) : given;
  const zone = (sign === "-" ? -1 : 1) * (HOUR * Number(zoneHours) + 60 * Number(zoneMinutes));
  return HOUR * hours + 60 * Number(minutes) + seconds - zone;
}

/** A time stamp, in two parts so that fractions of a second keep their digits. */
export interface Stamp {
  /** The seconds from 1970 to the start of its day. Absent if it has no date. */
  readonly day: number | undefined;
  readonly seconds: number;
}

/** Reads a date, a time, or both. Without a zone it counts as UTC, so that every day has 24 hours. */
export function stampOf(cell: string, order: DateOrder): Stamp | undefined {
  const text = cell.toLowerCase().replace(WEEKDAY, "");
  const clock = CLOCK.exec(text);
  const date = clock ? text.slice(0, clock.index) : text;
  if (date === "" && !clock) return undefined;
  const day = date === "" ? undefined : dayOf(date, order);
  const seconds = clock ? clockOf(clock, day !== undefined) : 0;
  return Number.isNaN(day) || Number.isNaN(seconds) ? undefined : { day, seconds };
}

/** Whether a cell is a time stamp in either order of day and month. */
export function isStamp(cell: string): boolean {
  return (stampOf(cell, "day-first") ?? stampOf(cell, "month-first")) !== undefined;
}

/** The seconds from one stamp to another; NaN if only one has a date. */
export function secondsBetween(start: Stamp, end: Stamp): number {
  if ((start.day === undefined) !== (end.day === undefined)) return NaN;
  return (end.day ?? 0) - (start.day ?? 0) + (end.seconds - start.seconds);
}
