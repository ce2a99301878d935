// Draws the pictures of docs/stokes.md, docs/waves.md and docs/gallery.md: `node docs/figures/draw-examples.js [NAME…]`, after a build.
import { readFileSync, writeFileSync } from "node:fs";
import { fieldFigure } from "@st/plot";
import { createProblem, parseProblem, solveProblem } from "@st/problem";

const pictures = {
  vortex: {},
  cavity: { meshLines: true, range: [0, 1] },
  channel: { meshLines: true },
  pulse: {},
  "optimal-control": {},
  sensors: {},
  "allen-cahn": {},
  stripes: {},
  "eddy-currents": {},
  schroedinger: {},
  biot: {},
  "daily-cycle": {},
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(pictures)) {
  const text = readFileSync(new URL(`../../examples/problems/${name}.yaml`, import.meta.url));
  const { report, last } = await solveProblem(createProblem(parseProblem(text)));
  console.log(name, last.dofs, last.eta, last.errors?.total, JSON.stringify(report.probes));
  writeFileSync(new URL(`${name}.svg`, import.meta.url), await fieldFigure(last.solution, pictures[name]));
}
