import { examples } from "@st/problem/examples";
import { expect, test } from "vitest";
import { DEFAULT_CHOICES } from "../src/setup.js";
import { complete } from "../src/worker/completion.js";

const pipe = examples.find(({ name }) => name === "insulated-pipe")!.readFile("insulated-pipe.msh");
const PIPE = "domain: { file: pipe.msh }\n";

/** The texts that are offered where the bar stands. */
function offers(marked: string, mesh = pipe) {
  const setup = { text: marked.replace("|", ""), files: new Map([["pipe.msh", mesh]]), choices: DEFAULT_CHOICES };
  return complete(setup, marked.indexOf("|"))?.options.map(({ apply }) => apply) ?? [];
}

test.each([
  ["domain: |", ["interval", "square", "cube", "l-shape"]],
  ["steady: t|\ndomain: square", ["true", "false"]],
  ["discretization:\n  mesh: |\n  degree: 2", ["prism", "simplex"]],
  ["discretization: { degree: 2, | }", ["mesh: ", "fields: "]],
  ["domain: { box: [[0, 1]], d| }", ["divisions: "]],
  ["discretization: { me|sh: prism, degree: 1, fields: {} }", ["mesh"]],
  ["equation: stokes\nboundary: { default: | }", ["slip", "no-slip"]],
  ["boundary:\n  xmin: { robin: { ambient: 1, | } }", ["coefficient: "]],
  ["domain: square\nboundary:\n  xmin: { dirichlet: 0 }\n  |", ["xmax: ", "ymin: ", "ymax: ", "default: "]],
  ["domain: interval\nboundary: { x|", ["xmin: ", "xmax: ", "default: "]],
  [`${PIPE}initial: sinn(\nboundary:\n  b|`, ["bore: ", "jacket: ", "cuts: ", "default: "]],
  [`${PIPE}diffusion: { regions: { steel: 1, | } }`, ["wool: "]],
  [`${PIPE}quantities:\n  loss: { flow: | }`, ["bore", "jacket", "cuts"]],
  ["domain: interval\nequation: custom\nresiduals:\n  - { where: | }", ["xmin", "xmax", "start", "end", "boundary"]],
  ["domain: { file: lost.msh }\nboundary:\n  |", ["default: "]],
  ["domain: square # a co|", []],
  ["initial: sin(x) + co|", []],
])("%j offers %j", (text, expected) => {
  expect(offers(text).toSorted()).toEqual(expected.toSorted());
});

test("the top level has the keys of the problem's own equation that are still missing", () => {
  const heat = offers("domain: square\nd|\nendTime: 2");
  expect(heat).toEqual(expect.arrayContaining(["diffusion: ", "accuracy: ", "boundary: "]));
  for (const key of ["domain: ", "endTime: ", "viscosity: "]) expect(heat).not.toContain(key);
  const stokes = offers("v|\nequation: stokes");
  expect(stokes).toContain("viscosity: ");
  expect(stokes).not.toContain("diffusion: ");
});

test("a name that YAML would misread comes in quotes", () => {
  const mesh = Buffer.from(Buffer.from(pipe).toString().replace('"bore"', '"in: #1"'));
  expect(offers(`${PIPE}boundary:\n  |`, mesh)).toContain('"in: #1": ');
});
