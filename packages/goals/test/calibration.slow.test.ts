// The figures of docs/accuracy.md. The margins of the bars were chosen on other rounds than these.
import { expect, test } from "vitest";
import { outcomeOf, problemsOfRound } from "./calibration.js";

const FIRST_ROUND = 40;
const ROUNDS = 8;

test("the error bars hold the true errors of random problems, and are not far above them", async () => {
  const outcomes = [];
  for (let round = FIRST_ROUND; round < FIRST_ROUND + ROUNDS; round++) {
    for (const problem of problemsOfRound(round)) outcomes.push(await outcomeOf(problem));
  }
  const values = outcomes.flatMap((outcome) => outcome.values);
  const covered = values.filter(({ error, bar }) => error <= bar).length / values.length;
  const worstMiss = Math.max(...values.map(({ error, allowed }) => error / allowed));
  // A probe where boundary data prescribe the value has no error to compare with.
  const inexact = values.filter(({ error, allowed }) => error > 1e-9 * allowed);
  const margins = inexact.map(({ error, bar }) => bar / error).sort((a, b) => a - b);
  const medianMargin = margins[margins.length >> 1];
  const fieldMargins = outcomes.map(({ fieldMargin }) => fieldMargin).sort((a, b) => a - b);
  const fieldsCovered = fieldMargins.filter((margin) => margin >= 1).length / outcomes.length;
  const counts = { problems: outcomes.length, values: values.length, inexact: inexact.length };
  console.log({
    ...counts,
    covered,
    worstMiss,
    medianMargin,
    fieldsCovered,
    field: fieldMargins[outcomes.length >> 1],
  });

  expect(outcomes.length).toBeGreaterThanOrEqual(200);
  expect(outcomes.filter(({ stopped }) => stopped !== "accuracy").map(({ name }) => name)).toEqual([]);
  expect(covered).toBeGreaterThanOrEqual(0.98);
  expect(worstMiss).toBeLessThanOrEqual(2);
  expect(fieldsCovered).toBeGreaterThanOrEqual(0.9);
  expect(medianMargin).toBeLessThanOrEqual(10);
});
