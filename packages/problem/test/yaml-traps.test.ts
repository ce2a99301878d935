import { expect, test } from "vitest";
import { createProblem, parseProblem } from "../src/index.js";

const problem = (lines: string) => createProblem(parseProblem(`domain: interval\n${lines}`, "p.yaml"));

test.each([
  "initial: ! (x < 0.5)",
  "initial: !(x < 0.5)",
  "initial: !x",
  "initial: !!(x < 0.5)",
  "initial: ! !x",
  "initial: ! 0",
  "initial:\n  ! (x < 0.5)",
  "initial: &a ! x\nsource: *a",
  "convection: [! x]",
  "convection:\n  - ! x",
  "boundary: {default: {dirichlet: ! (t < 0.5)}}",
  "parameters: {a: ! 1}",
  "initial: && x",
  "initial: &(x) + 1",
  "initial: *x",
  "initial: * x",
  "initial: - x",
  "initial:\n  - x",
  "convection: [- x]",
  "initial: ? x",
  "initial: |x|",
  "initial: > 0.5",
  "initial: [x + 1]",
  "convection: [x<1? 2: 3]",
  "convection: [max(x, 1)]",
])("%j is refused, with the advice to use quotes", (lines) => {
  expect(() => problem(lines)).toThrow("in quotes");
});

test("an override is checked like a file", () => {
  expect(() => parseProblem("domain: interval").with(["convection=[! x]"])).toThrow("in quotes");
});

test.each([
  ['a: "! (x < 0.5)"', { a: "! (x < 0.5)" }],
  ["a: x > 0\n  && ! (x > 1)\n  - 2", { a: "x > 0 && ! (x > 1) - 2" }],
  ["a: >-\n  ! x\n  * 2", { a: "! x * 2" }],
  ["a: &k 2 # W/(m K)\nb: *k", { a: 2, b: 2 }],
  ["%YAML 1.1\n---\na: [y, n, 010]", { a: ["y", "n", 10] }],
  ["title: 1.10\na: {1.10: 1, 1e3: 2, null: 3}", { title: "1.10", a: { "1.10": 1, "1e3": 2, null: 3 } }],
])("%j is read as it was meant", (text, data) => {
  expect(parseProblem(text)).toMatchObject({ data, notes: [] });
});

test("text that YAML leaves out, maybe rightly, gets a note", () => {
  expect(problem("title: Run #3").notes).toEqual([expect.stringContaining('"#3" as a comment')]);
  expect(problem("initial: &x + 1").notes).toEqual([expect.stringContaining('"&x" as an anchor')]);
});

test.each(["meshes\\new part.msh", "meshes\\part.msh", "C:\\users\\a.msh", "a\\test.msh"])(
  "the path %s in double quotes gets a hint",
  (path) => {
    for (const name of ["p.yaml", "p.json"])
      expect(() => createProblem(parseProblem(`{"domain": {"file": "${path}"}}`, name))).toThrow("a path with /");
  },
);
