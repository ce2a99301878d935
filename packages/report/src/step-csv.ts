import { csv } from "@st/io/internal";
import type { Report } from "@st/problem";

/** The first two columns have the names that the paper's pgfplots code reads. */
export function stepCsv({ steps }: Report): string {
  const hasAccuracy = steps.some(({ accuracy }) => accuracy !== undefined);
  const rows = steps.map(({ dofs, eta, cells, relativeEta, oscillation, errors, accuracy, seconds }) => ({
    dofs,
    estimators: eta,
    cells,
    relativeEta,
    oscillation,
    ...(errors && Number.isFinite(errors.total) && { error: errors.total }),
    ...(hasAccuracy && { accuracy }),
    seconds: Object.values(seconds).reduce((sum, part) => sum + part),
  }));
  return csv(Object.keys(rows[0]), rows.map(Object.values));
}
