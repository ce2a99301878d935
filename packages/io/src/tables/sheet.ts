// From the bytes of a CSV file to its cells, whatever its encoding and its separator.
import { InputError } from "@st/core";
import Papa from "papaparse";
import { decodeText, wideEncoding } from "../decode-text.js";
import { isNumber } from "./numbers.js";
import { isStamp } from "./time-stamps.js";

/** In the order in which they win a tie. A blank stands for any run of blanks. */
const SEPARATORS = ["\t", ";", "|", ",", " "];
/** So many lines decide on the separator. */
const SAMPLE_LINES = 300;
/** The code pages that spreadsheets save in, besides Windows-1252. */
const CODE_PAGES = [
  "macintosh",
  "windows-1250",
  "windows-1251",
  "ibm866",
  "windows-1253",
  "windows-1254",
  "windows-1255",
  "windows-1256",
  "windows-1257",
  "windows-874",
  "shift_jis",
  "gb18030",
  "big5",
  "euc-kr",
];

/** The first bytes of a ZIP file such as .xlsx, and of an .xls file. */
const WORKBOOKS = ["80,75,3,4", "208,207,17,224"];

/** A row that is not empty. */
export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** The rows of a file, without empty ones. */
export interface Sheet {
  readonly separator: string;
  readonly rows: readonly Row[];
}

/** A cell without the blanks, quotes and typographic signs that mean nothing. */
export function tidy(cell: string): string {
  return cell
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2")
    .trim()
    .normalize();
}

/** Whether a cell is a number or a time stamp. */
export function isValue(cell: string): boolean {
  return isNumber(cell) || isStamp(cell);
}

/** Aligned columns as cells with one blank between them. The sign of a comment is no cell. */
function withSingleBlanks(text: string): string {
  return text
    .replace(/[ \t]+/g, " ")
    .replace(/^ | $/gm, "")
    .replace(/^([#%]) /gm, "$1");
}

function splitRows(text: string, separator: string, isWhole: boolean): Row[] {
  const input = separator === " " ? withSingleBlanks(text) : text;
  const { data, errors } = Papa.parse<string[]>(input, { delimiter: separator, newline: "\n" });
  let next = 1;
  const rows = data.map((cells) => {
    const line = next;
    // A quoted cell may hold line breaks.
    next += cells.join("").split("\n").length;
    return { line, cells: cells.map(tidy) };
  });
  // A stray quote would swallow the rows after it.
  const stray = errors.find(({ row = 0 }) => data[row]?.join("").trim().includes("\n"));
  if (stray && isWhole)
    throw new InputError(`line ${rows[stray.row ?? 0].line}: a quote is opened, but not closed at the end of its cell`);
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
}

/** The separator that gives the most rows with two values, and of those the one that leaves the fewest other cells. */
function separatorOf(text: string): string {
  const sample = text.split("\n", SAMPLE_LINES).join("\n");
  const scores = SEPARATORS.map((separator) => {
    const rows = splitRows(sample, separator, false).filter(({ cells }) => cells.filter(isValue).length >= 2);
    const others = rows.flatMap(({ cells }) => cells.filter((cell) => cell !== "" && !isValue(cell)));
    return { separator, rows: rows.length, others: others.length };
  });
  return scores.sort((a, b) => b.rows - a.rows || a.others - b.others)[0].separator;
}

/** Splits a text into cells. */
export function sheetOf(raw: string): Sheet {
  // Old programs end a file with Ctrl-Z.
  const lines = raw.replaceAll("\u001a", "").replace(/\r\r\n|\r\n?/g, "\n");
  // Excel understands a first line such as sep=;
  const declared = /^"?sep=(.)"?\n/i.exec(lines);
  const text = declared ? lines.slice(declared[0].length - 1) : lines;
  const separator = declared?.[1] ?? separatorOf(text);
  return { separator, rows: splitRows(text, separator, true) };
}

function decodeUtf32(bytes: Uint8Array): string | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = [true, false].find(
    (little) => bytes.length % 4 === 0 && bytes.length > 0 && view.getUint32(0, little) === 0xfeff,
  );
  if (isLittleEndian === undefined) return undefined;
  const codes = Array.from({ length: bytes.length / 4 - 1 }, (_, k) => view.getUint32(4 * k + 4, isLittleEndian));
  return codes.map((code) => String.fromCodePoint(Math.min(code, 0x10ffff))).join("");
}

/** The text of a file. Only its titles tell one code page from another, so the one is taken in which these words occur. */
export function decodeSheet(bytes: Uint8Array, words: readonly string[]): string {
  if (WORKBOOKS.includes(bytes.subarray(0, 4).join())) {
    throw new InputError("this is a workbook or an archive; save the sheet as CSV");
  }
  const usual = decodeUtf32(bytes) ?? decodeText(bytes);
  const hasWords = (text: string): boolean =>
    words.every((word) => tidy(text).toLowerCase().includes(tidy(word).toLowerCase()));
  if (words.every((word) => /^\p{ASCII}*$/u.test(word)) || wideEncoding(bytes) || hasWords(usual)) return usual;
  for (const page of CODE_PAGES) {
    const text = new TextDecoder(page).decode(bytes);
    if (hasWords(text)) return text;
  }
  return usual;
}
