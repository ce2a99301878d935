// Finds the wanted columns of a sheet, and the rows that hold their data among titles, units, comments and footers.
import { InputError } from "@st/core";
import { formatNames, quoted, range } from "@st/core/internal";
import { isValue, type Row, type Sheet, tidy } from "./sheet.js";

/** A column by its title, or by its number from 1. */
export type Column = string | number;

/** The two cells of a row of data. */
export interface Entry {
  readonly line: number;
  readonly argument: string;
  readonly value: string;
}

/** The data in a sheet. */
export interface Selection {
  readonly entries: readonly Entry[];
  /** The lines below the data that were left out. */
  readonly footer: readonly number[];
}

function isComment({ cells }: Row): boolean {
  return /^(#(?![A-Z/]+[!?A]$)|\/\/|%)/.test(cells[0]);
}

function isData(row: Row): boolean {
  return !isComment(row) && row.cells.filter(isValue).length >= 2;
}

/** The columns that have this title; failing that, those that have it but for the case and a unit in brackets. */
function columnsTitled({ cells }: Row, title: string): number[] {
  const titles = cells.map((cell, k) => (k === 0 ? cell.replace(/^(#|\/\/|%) ?/, "") : cell));
  const loosely = (text: string): string => text.toLowerCase().replace(/ ?(\(.*\)|\[.*\])$/, "");
  const exact = range(cells.length).filter((k) => titles[k] === tidy(title) || cells[k] === tidy(title));
  if (exact.length > 0) return exact;
  const wanted = tidy(title).toLowerCase();
  return range(cells.length).filter((k) => titles[k].toLowerCase() === wanted || loosely(titles[k]) === wanted);
}

function titlesAbove(rows: readonly Row[], firstData: number): string {
  const above = rows.slice(0, firstData);
  const filled = (row: Row): string[] => row.cells.filter((cell) => cell !== "");
  const header = above.find((row) => filled(row).length >= filled(rows[firstData]).length) ?? above.at(-1);
  return header ? `line ${header.line} has the titles ${formatNames(filled(header))}` : "it has no titles";
}

/** The index of the header among the rows, or −1 if no column goes by a title; and the columns, counted from 0. */
function locate(
  rows: readonly Row[],
  firstData: number,
  wanted: readonly Column[] | undefined,
): { header: number; columns: number[] } {
  if (!wanted) {
    const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const columns = range(width).filter((k) => rows.some((row) => row.cells[k] && isData(row)));
    if (columns.length === 2) return { header: -1, columns };
    throw new InputError(
      `the file has ${columns.length} columns, and ${titlesAbove(rows, firstData)}; choose two with columns: [argument, value]`,
    );
  }
  const titles = wanted.filter((column) => typeof column === "string");
  const header =
    titles.length === 0 ? -1 : rows.findIndex((row) => titles.every((title) => columnsTitled(row, title).length > 0));
  if (titles.length > 0 && header < 0) {
    const absent = titles.filter((title) => !rows.some((row) => columnsTitled(row, title).length > 0));
    throw new InputError(
      `no line has the ${absent.length === 1 ? "column" : "columns"} ${formatNames(absent.length > 0 ? absent : titles)}; ` +
        `${titlesAbove(rows, firstData)}. Columns can also be given by their numbers, from 1`,
    );
  }
  const columns = wanted.map((column) => {
    if (typeof column === "number") return column - 1;
    const found = columnsTitled(rows[header], column);
    if (found.length === 1) return found[0];
    const numbers = found.map((k) => k + 1).join(" and ");
    throw new InputError(
      `line ${rows[header].line}: the columns ${numbers} are all called ${quoted(column)}; give its number`,
    );
  });
  return { header, columns };
}

/** A decimal comma in a file with commas between its cells shifts all that follows it. */
function checkWidths(rows: readonly Row[], { cells: { length }, line: first }: Row, separator: string): void {
  // Between blanks, an empty cell leaves no trace.
  const short = separator === " " ? rows.find(({ cells }) => cells.length < length && length > 2) : undefined;
  if (short) throw new InputError(`line ${short.line} has fewer cells than line ${first}, so its columns are in doubt`);
  const wide = rows.find(({ cells }) => cells.slice(length).some((cell) => cell !== ""));
  if (!wide) return;
  const hint = separator === "," ? ". If numbers have decimal commas, put semicolons between the cells" : "";
  throw new InputError(`line ${wide.line} has more cells than line ${first}, so its columns are in doubt${hint}`);
}

/** The cells of the wanted columns. Of three columns, the first two are a date and a time. */
export function selectColumns({ rows, separator }: Sheet, wanted: readonly Column[] | undefined): Selection {
  const firstData = rows.findIndex(isData);
  if (firstData < 0) throw new InputError("no line has two numbers, or a time stamp and a number");
  const { header, columns } = locate(rows, firstData, wanted);
  const entryOf = ({ line, cells }: Row): Entry => {
    const chosen = columns.map((column) => cells[column] ?? "");
    return { line, argument: chosen.slice(0, -1).join(" ").trim(), value: chosen[chosen.length - 1] };
  };
  // A row with a damaged entry must not pass for a title or a footer.
  const looksLikeData = (row: Row): boolean => {
    const { argument, value } = entryOf(row);
    return isValue(argument) || (isValue(value) && !/^\p{L}{2}/u.test(argument));
  };
  const below = rows.slice(header + 1).filter((row) => !isComment(row));
  const first = below.findIndex((row) => looksLikeData(row) && (header >= 0 || row.cells.length > 1));
  if (first < 0) throw new InputError("the chosen columns hold no numbers");
  const last = below.findLastIndex(looksLikeData);
  // A logger that restarts writes its header again.
  const headings = new Set(rows.filter(({ line }) => line < below[first].line).map(({ cells }) => cells.join()));
  const data = below.slice(first, last + 1).filter(({ cells }) => !headings.has(cells.join()));
  const above = below[first - 1];
  const model = header >= 0 ? rows[header] : above && above.cells.filter(Boolean).length >= 2 ? above : data[0];
  checkWidths(data, model, separator);
  const entries = data.map(entryOf).filter(({ argument, value }) => argument !== "" || value !== "");
  return { entries, footer: below.slice(last + 1).map(({ line }) => line) };
}
