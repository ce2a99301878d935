// Draws the pictures of the tutorials and prints their probes: `node docs/tutorials/draw.js [NAME…]`, after a build.
import { readFileSync, writeFileSync } from "node:fs";
import { fieldFigure } from "../../packages/plot/dist/index.js";
import { createProblem, parseProblem, solveProblem } from "../../packages/problem/dist/index.js";

const pictures = {
  "insulated-pipe": { "": { at: { t: 300 }, meshLines: true } },
  "moving-source": { "": { at: { t: 3.01 }, meshLines: true }, "-track": { at: { y: 0 }, meshLines: true } },
  "l-shape": { "": { meshLines: true } },
  "heat-sink": { "": { at: { y: 0.001 }, arrows: "flux" } },
  billet: { "": { at: { t: 900 }, meshLines: true } },
  cylinder: { "": { meshLines: true } },
};

const readFile = (name) => readFileSync(new URL(`../../examples/problems/${name}`, import.meta.url));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(pictures)) {
  const { report, last } = await solveProblem(createProblem(parseProblem(readFile(`${name}.yaml`)), { readFile }));
  console.log(name, last.dofs, last.relativeEta, report.rate, JSON.stringify([report.probes, report.quantities]));
  for (const [suffix, options] of Object.entries(pictures[name])) {
    writeFileSync(new URL(`${name}${suffix}.svg`, import.meta.url), await fieldFigure(last.solution, options));
  }
}
