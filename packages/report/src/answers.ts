// The probes and quantities of a run as HTML tables, for the report and the playground. All text in them is escaped.
import { escaped, tag } from "@st/plot/internal";
import type { ProbeReport, Report } from "@st/problem";
import { type Component, componentsOf } from "./components.js";
import { formatNumber } from "./numbers.js";
import { probedPlaces } from "./places.js";
import { place, trustLines } from "./words.js";

/** The digits of a value that has no error bar. Few runs make more of them right. */
const DIGITS = 5;

/**
 * The CSS of {@link answersMarkup}, and of an element `st-findings` that holds it before an element `st-plots`. A single plot
 * stands beside the tables if it has room. A page sets the colours `--muted`, `--line` and `--paper`.
 */
export const ANSWERS_STYLE = `
.st-findings, .st-plots { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 10px 20px }
.st-plots { flex: 1 1 100%; min-width: 0 }
.st-plots:has(> :only-child) { flex-basis: 280px }
.st-plots:empty { display: none }
.st-plots > * { flex: 1 1 280px; width: 0; max-width: 440px; height: auto }
.st-answers { max-width: 100%; display: grid; grid-template-columns: minmax(0, 1fr); align-content: start; gap: 10px }
.st-answers > div {
  max-height: 24em; overflow: auto;
  /* A shadow says that a table goes on to the right. At its end a white strip covers the shadow. */
  background: linear-gradient(white, white) right / 24px 100% no-repeat local, linear-gradient(to left, #14202e55, transparent) right / 24px 100% no-repeat;
}
.st-answers table { width: auto; border-collapse: collapse; font-size: inherit; font-variant-numeric: tabular-nums }
.st-answers :is(th, td) { padding: 0.3em 0.7em; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap }
.st-answers thead th { position: sticky; top: 0; background: var(--paper); color: var(--muted); font-weight: 600 }
.st-answers tbody th { position: static; background: none; font-weight: 400 }
.st-answers :is(tr > :first-child, .st-where) { text-align: left }
.st-answers .st-lead { font-weight: 650 }
.st-answers .st-bar { color: var(--muted); font-weight: 400 }
.st-answers .st-chip { display: inline-block; width: 1.5em; margin-right: 0.6em; border-radius: 50%; color: white; font-size: 0.8em; font-weight: 700; line-height: 1.5; text-align: center; print-color-adjust: exact }
.st-answers p { width: 0; min-width: max(100%, 17em); margin: 0; color: var(--muted); font-size: 0.92em }
`;

function withMinus(text: string): string {
  return text.replaceAll("-", "−");
}

/** A leading cell is one of the answers that a run aims at, and not a flux that comes with it. */
function valueCell({ value, error }: Component, isLeading: boolean): string {
  const [centre, bar] = withMinus(formatNumber(value, error, DIGITS)).split(" ± ");
  return tag(
    "td",
    { class: isLeading ? "st-lead" : undefined },
    centre,
    bar ? tag("span", { class: "st-bar" }, ` ± ${bar}`) : "",
  );
}

function tableMarkup(name: string, header: readonly string[], rows: readonly string[][]): string {
  const head = tag("thead", {}, tag("tr", {}, ...header.map((text) => tag("th", { scope: "col" }, escaped(text)))));
  const body = tag("tbody", {}, rows.map((cells) => tag("tr", {}, ...cells)).join("\n"));
  return tag("div", { tabindex: 0, role: "group", "aria-label": name }, tag("table", {}, head, body));
}

function probeTable(report: Report): string {
  const { probes, steady } = report;
  const places = probedPlaces(report);
  const fieldsOf = ({ values, errors }: ProbeReport): Component[][] =>
    Object.entries(values).map(([name, value]) => componentsOf(name, value, errors?.[name]));
  const rows = probes.map((probe) => {
    const marked = places.find((each) => each.probes.includes(probe));
    const chip = marked ? tag("span", { class: "st-chip", style: `background: ${marked.colour}` }, marked.label) : "";
    const point = withMinus(probe.point.map((coordinate) => Number(coordinate.toPrecision(6))).join(", "));
    const cells = fieldsOf(probe).flatMap((field, k) => field.map((component) => valueCell(component, k === 0)));
    return [tag("th", { scope: "row" }, chip, `(${point})`), ...cells];
  });
  const axes = [...(steady ? "xyz" : "txyz")].slice(0, probes[0].point.length).join(", ");
  const labels = fieldsOf(probes[0]).flatMap((field) => field.map(({ label }) => label));
  return tableMarkup("Probes", [`Probe at (${axes})`, ...labels], rows);
}

function quantityTable(report: Report): string {
  const quantities = Object.entries(report.quantities ?? {});
  const hasPoints = quantities.some(([, { point }]) => point);
  const rows = quantities.flatMap(([name, { value, error, point }]) => {
    const where = point
      ? withMinus(
          place(
            point.map((coordinate) => Number(coordinate.toPrecision(4))),
            report,
          ),
        )
      : "";
    return componentsOf(name, value, error).map((component) => [
      tag("th", { scope: "row" }, escaped(component.label)),
      valueCell(component, true),
      hasPoints ? tag("td", { class: "st-where" }, where) : "",
    ]);
  });
  return tableMarkup("Quantities", ["Quantity", "Value", ...(hasPoints ? ["Attained at"] : [])], rows);
}

/** The tables of the quantities and the probes, and what they can be trusted to. Empty if there is nothing to say. */
export function answersMarkup(report: Report): string {
  const parts = [
    ...(report.quantities ? [quantityTable(report)] : []),
    ...(report.probes.length > 0 ? [probeTable(report)] : []),
    ...trustLines(report).map((line) => tag("p", {}, escaped(line))),
  ];
  return parts.length > 0 ? tag("div", { class: "st-answers" }, ...parts) : "";
}
