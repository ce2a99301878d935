// The key `tables` of a problem file.
import { InputError, type SettingValues, setting } from "@st/core";
import { interpolateTable, type NamedFunction, type Parameters, Scope } from "@st/expression";
import { COORDINATES, functionNames, isName } from "@st/expression/internal";
import { readTable } from "@st/io";
import { childKey } from "./document/source.js";
import type { FileReader } from "./file-reader.js";
import { SettingReader } from "./settings/read.js";

const { choice, either, group, list, named, number, required, text } = setting;

const fileKeys = {
  file: required(text("A CSV file, relative to the problem file")),
  columns: list(text(), "The columns of the argument and the value, by their titles or by numbers from 1"),
  decimal: choice(["point", "comma"], "The decimal mark, if the file does not show it"),
  dates: choice(["day-first", "month-first"], "The order in dates such as 01/02/2024, if the file does not show it"),
  start: text("The time stamp that becomes 0. Default the first"),
  missing: choice(["refuse", "skip"], "What to do with a row that lacks its value. Default refuse"),
};

/** What `tables` may hold. */
export const tablesSetting = named(
  either([list(list(number()), "Rows [argument, value]"), group(fileKeys)]),
  "Functions that interpolate linearly. Expressions call them by name, as in k(u) or air(t)",
);

/** The tables of a problem. */
export interface Tables {
  readonly functions: Readonly<Record<string, NamedFunction>>;
  /** The rows of those that came from files. */
  readonly fromFiles: Readonly<Record<string, number[][]>>;
  /** The parameters that their entries use. */
  readonly parameters: readonly string[];
  readonly notes: readonly string[];
}

/** The parameters that some data mention, also by way of others. The rest may call the tables, and so must wait for them. */
function mentionedIn(data: unknown, parameters: Parameters): Parameters {
  const namesIn = (source: unknown): string[] => JSON.stringify(source).match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  const names = new Set(namesIn(data));
  for (const name of names)
    if (Object.hasOwn(parameters, name)) namesIn(parameters[name]).forEach((other) => names.add(other));
  return Object.fromEntries(Object.entries(parameters).filter(([name]) => names.has(name)));
}

function checkName(name: string, key: string): void {
  if (!isName(name)) throw new InputError("a name is a letter followed by letters, digits and _", key);
  if (COORDINATES.includes(name) || functionNames.includes(name)) {
    throw new InputError(
      `${name} is a ${COORDINATES.includes(name) ? "coordinate" : "function"}; choose another name`,
      key,
    );
  }
}

function readFileTable(
  { file, columns, ...options }: SettingValues<typeof fileKeys>,
  key: string,
  readFile: FileReader | undefined,
): ReturnType<typeof readTable> {
  try {
    if (!readFile) throw new InputError("no such file was given with the problem");
    const numbered = columns?.map((column) => (/^\d{1,3}$/.test(column) ? Number(column) : column));
    const { rows, notes } = readTable(readFile(file), { ...options, columns: numbered });
    return { rows, notes: notes.map((note) => `${file}: ${note}`) };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${file}: ${error.message}`, childKey(key, error.key ?? "file"))
      : error;
  }
}

/** Reads the value of `tables`, with the files that it names. */
export function readTables(data: unknown, parameters: Parameters, readFile: FileReader | undefined): Tables {
  const used = mentionedIn(Object.values(data ?? {}).filter(Array.isArray), parameters);
  const values = new SettingReader(new Scope(used)).read(tablesSetting, data ?? {}, "tables");
  const functions = new Map<string, NamedFunction>();
  const fromFiles = new Map<string, number[][]>();
  const notes = new Set<string>();
  for (const [name, value] of Object.entries(values)) {
    const key = childKey("tables", name);
    checkName(name, key);
    const table = Array.isArray(value) ? { rows: value, notes: [] } : readFileTable(value, key, readFile);
    if (!Array.isArray(value)) fromFiles.set(name, table.rows);
    for (const note of table.notes) notes.add(note);
    functions.set(name, interpolateTable(table.rows, key));
  }
  return {
    functions: Object.fromEntries(functions),
    fromFiles: Object.fromEntries(fromFiles),
    parameters: Object.keys(used),
    notes: [...notes],
  };
}

/** Measured data may end a row early. A larger share of the run than this without rows gets a note. */
const UNCOVERED = 0.01;

/** A note on each file of measurements that is called with the time, but does not cover the run. Its unit may be wrong. */
export function uncoveredTimes({ fromFiles }: Tables, data: unknown, endTime: number): string[] {
  const calls = JSON.stringify(data).matchAll(/([\p{L}_][\p{L}\p{N}_]*)\s*\(\s*t\s*\)/gu);
  const ofTime = new Set(Array.from(calls, ([, name]) => name));
  return Object.entries(fromFiles).flatMap(([name, rows]) => {
    const [[first], [last]] = [rows[0], rows[rows.length - 1]];
    if (!ofTime.has(name) || Math.max(first, endTime - last) <= UNCOVERED * endTime) return [];
    return `the table ${name} has rows only from t = ${first} to ${last}, but the run goes from 0 to ${endTime}. Beyond its rows it is constant`;
  });
}
