import type { ResultFile } from "@st/io";
import { csv } from "@st/io/internal";
import type { Report } from "@st/problem";
import { componentsOf } from "./components.js";
import type { QuantityHistories } from "./quantity-histories.js";

function valueTable({ quantities = {} }: Report): string {
  const finite = (number: number | undefined): number | undefined => (Number.isFinite(number) ? number : undefined);
  const rows = Object.entries(quantities)
    .flatMap(([name, { value, error }]) => componentsOf(name, value, error))
    .map(({ label, value, error }) => [label, finite(value), finite(error)]);
  return csv(["quantity", "value", "error"], rows);
}

function historyTable({ times, series }: QuantityHistories): string {
  const rows = times.map((time, k) => [time, ...series.map(({ values }) => values[k])]);
  return csv(["t", ...series.map(({ label }) => label)], rows);
}

/** `quantities.csv` with the values that were asked for, and `quantity-histories.csv` with each of them at every time. */
export function* quantityFiles(report: Report, histories: QuantityHistories): Iterable<ResultFile> {
  if (!report.quantities) return;
  yield { name: "quantities.csv", content: valueTable(report) };
  if (!report.steady) yield { name: "quantity-histories.csv", content: historyTable(histories) };
}
