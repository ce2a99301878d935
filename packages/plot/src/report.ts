import { escaped, tag } from "./markup.js";

/** Rows of text under a header. */
export interface Table {
  /** The title of each column. */
  readonly header: readonly string[];
  /** The rows, each with one text for each column. */
  readonly rows: readonly (readonly string[])[];
}

/** A part of a report. What it has is shown in this order. */
export interface ReportSection {
  /** The heading of the section. */
  readonly heading?: string;
  /** Paragraphs of plain text. */
  readonly paragraphs?: readonly string[];
  /** Tables of plain text. */
  readonly tables?: readonly Table[];
  /** Their `svg` goes into the page as it is. Everything else is text. */
  readonly figures?: readonly { readonly svg: string; readonly caption?: string }[];
  /** Preformatted text, such as a problem file. */
  readonly listing?: string;
}

const STYLE = `
:root { --accent: #0072b2; --muted: #566272; --line: #d9dfe6; --paper: #f4f6f9 }
body { font: 16px/1.5 system-ui, sans-serif; color: #1b2430; background: white; max-width: 75rem; margin: 2rem auto 4rem; padding: 0 1rem }
h1 { font-size: 1.8rem; line-height: 1.2; font-weight: 650; margin-bottom: 0.6rem; overflow-wrap: anywhere }
h2 { font-size: 1.2rem; font-weight: 650; margin-top: 2.2rem; padding-bottom: 0.25rem; border-bottom: 1px solid var(--line) }
p { max-width: 52rem; overflow-wrap: anywhere }
.table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums }
th, td { padding: 0.25rem 0.8rem; text-align: left; white-space: nowrap; border-bottom: 1px solid var(--line) }
th { background: var(--paper); font-weight: 600 }
.number { text-align: right }
.figures { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem; align-items: flex-start }
figure { margin: 0; max-width: 100%; break-inside: avoid }
figure > svg { max-width: 100%; height: auto }
figcaption { width: 0; min-width: 100%; color: var(--muted); font-size: 0.9rem; text-align: center }
pre { background: var(--paper); border-radius: 6px; padding: 1rem; overflow-x: auto; font-size: 0.88rem }
`;

/** A page loads nothing, and runs no script but the one that it names. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** What a page of ours may have besides its body. */
export interface PageExtras {
  readonly style?: string;
  /** With the hash by which the page's policy allows it. */
  readonly script?: { readonly code: string; readonly hash: string };
}

function tableMarkup({ header, rows }: Table): string {
  const kinds = header.map((_, i) => (rows.every((row) => !/^\p{L}/u.test(row[i] ?? "")) ? "number" : undefined));
  const line = (name: string, cells: readonly string[]): string =>
    `${tag("tr", {}, ...cells.map((cell, i) => tag(name, { class: kinds[i] }, escaped(cell))))}\n`;
  const body = tag("tbody", {}, rows.map((row) => line("td", row)).join(""));
  return tag("div", { class: "table" }, tag("table", {}, tag("thead", {}, line("th", header)), body));
}

/** The markup of a section. */
export function sectionMarkup({ heading, paragraphs = [], tables = [], figures = [], listing }: ReportSection): string {
  const pictures = figures.map(({ svg, caption }) =>
    tag("figure", {}, svg, caption ? tag("figcaption", {}, escaped(caption)) : ""),
  );
  const parts = [
    heading ? tag("h2", {}, escaped(heading)) : "",
    ...paragraphs.map((text) => tag("p", {}, escaped(text))),
    ...tables.map(tableMarkup),
    pictures.length > 0 ? tag("div", { class: "figures" }, ...pictures) : "",
    listing ? tag("pre", {}, escaped(listing)) : "",
  ];
  return tag("section", {}, parts.filter(Boolean).join("\n"));
}

/** A whole page. The title is text, and the body is markup. */
export function pageMarkup(title: string, body: readonly string[], { style = "", script }: PageExtras = {}): string {
  const policy = script ? `${POLICY}; script-src '${script.hash}'` : POLICY;
  return [
    '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    tag("title", {}, escaped(title)),
    tag("style", {}, STYLE + style),
    "</head>\n<body>",
    tag("h1", {}, escaped(title)),
    ...body,
    ...(script ? [tag("script", {}, script.code)] : []),
    "</body>\n</html>\n",
  ].join("\n");
}

/**
 * One HTML page that holds its figures, runs no script and needs no other file.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { htmlReport } from "st-fem/plot";
 *
 * const table = { header: ["Time", "Temperature"], rows: [["1", "0.125"]] };
 * const file = join(tmpdir(), "report.html");
 * writeFileSync(file, htmlReport("A heated rod", [{ heading: "The middle", tables: [table] }]));
 * console.log(`Open ${file} in a browser.`);
 * ```
 */
export function htmlReport(title: string, sections: readonly ReportSection[]): string {
  return pageMarkup(title, sections.map(sectionMarkup));
}
