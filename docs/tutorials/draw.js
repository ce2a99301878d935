// Draws the pictures of the tutorials and prints their probes: `node docs/tutorials/draw.js [NAME…]`, after a build.
import { readFileSync, writeFileSync } from "node:fs";
import { fieldFigure } from "../../packages/plot/dist/index.js";
import { createProblem, parseProblem, solveProblem } from "../../packages/problem/dist/index.js";

/** For each picture: the options of its figure, its problem if that has another name, and changes to the problem. */
const pictures = {
  "insulated-pipe": { figure: { at: { t: 300 }, meshLines: true } },
  "moving-source": { figure: { at: { t: 2 }, meshLines: true } },
  "moving-source-track": {
    figure: { at: { y: 0 }, meshLines: true },
    problem: "moving-source",
    set: ["accuracy=", "discretization.degree=2"],
  },
  "l-shape": { figure: { meshLines: true } },
  "heat-sink": { figure: { at: { y: 0.001 }, arrows: "flux" } },
  billet: { figure: { at: { t: 900 }, meshLines: true } },
  cylinder: { figure: { meshLines: true } },
};

const readFile = (name) => readFileSync(new URL(`../../examples/problems/${name}`, import.meta.url));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(pictures)) {
  const { figure, problem = name, set = [] } = pictures[name];
  const document = parseProblem(readFile(`${problem}.yaml`)).with(set);
  const { report, last } = await solveProblem(createProblem(document, { readFile }));
  console.log(name, last.dofs, JSON.stringify([report.probes, report.quantities, report.fieldError]));
  writeFileSync(new URL(`${name}.svg`, import.meta.url), await fieldFigure(last.solution, figure));
}
