import { expect, test } from "vitest";
import { dofsFigure, errorFigure } from "../src/compare/files.js";

function run(mesh, strategy, hasErrors = true) {
  const steps = [10, 100].map((dofs) => ({ dofs, eta: 1 / dofs, ...(hasErrors && { errors: { total: 2 / dofs } }) }));
  const name = `${mesh}-${strategy}`;
  return {
    name,
    label: name,
    set: [`discretization.mesh=${mesh}`, `refinement.strategy=${strategy}`],
    steps,
    rate: null,
  };
}

/** The colour of each entry of the legend. */
function coloursIn(svg) {
  const entries = [...svg.matchAll(/<line [^>]*stroke="(#\w+)"[^>]*><\/line><path.*?<text[^>]*>(.*?)</g)];
  return Object.fromEntries(entries.map(([, colour, label]) => [label, colour]));
}

test("a curve has one colour in every figure, whichever others stand beside it", async () => {
  const runs = [
    run("simplex", "uniform", false),
    run("prism", "uniform"),
    run("prism", "isotropic"),
    run("prism", "directional"),
  ];
  const all = coloursIn(await dofsFigure(runs, undefined));
  expect(new Set(Object.values(all)).size).toBe(3);
  expect(all["prism-uniform"]).toBe(all["prism-isotropic"]);
  for (const svg of [await errorFigure(runs), await dofsFigure(runs.slice(3), undefined)]) {
    expect(coloursIn(svg)).toHaveProperty("prism-directional");
    expect(all).toMatchObject(coloursIn(svg));
  }
});
