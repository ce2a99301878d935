import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createProblem, parseProblem, ProblemError } from "../src/index.js";

const data = {
  title: "Pièce",
  domain: { box: [[-1, 1]] },
  boundary: { default: { robin: { coefficient: 0.001, value: "x" } } },
};
const yaml = `title: Pièce
domain:
  box:
    - [-1, 1]
boundary:
  default:
    robin:
      coefficient: 1E-3 # W/(m² K)
      value: x
`;
const json = JSON.stringify(data, null, 2);

describe("files as people save them", () => {
  test.each<[string, string | Uint8Array, string?]>([
    ["plain", yaml],
    ["byte-order mark", Buffer.from(`\ufeff${yaml}`)],
    ["UTF-16", Buffer.from(`\ufeff${yaml}`, "utf16le")],
    ["Latin-1", Buffer.from(yaml, "latin1")],
    ["CRLF", yaml.replaceAll("\n", "\r\n")],
    ["CR", yaml.replaceAll("\n", "\r")],
    ["tabs", yaml.replaceAll("  ", "\t")],
    ["tabs and spaces", yaml.replaceAll("    ", "\t")],
    ["no-break spaces", yaml.replaceAll(" ", "\u00a0")],
    ["JSON", json, "a.json"],
    ["JSON with comments and a trailing comma", `// a\n${json.replace(/}$/, ", /* b */ }")}`],
    ["JSON with a typographic minus", json.replace("-1", "−1"), "a.json"],
  ])("%s", (_, content, name) => expect(parseProblem(content, name).data).toEqual(data));

  test("a guessed code page is noted", () => {
    expect(parseProblem(Buffer.from(yaml, "latin1")).notes[0]).toContain("Windows-1252");
    expect(parseProblem(Buffer.from(yaml)).notes).toEqual([]);
  });

  test("a fault in a file that is not in UTF-8 names the encoding", () => {
    const shiftJis = Buffer.from('title: "\x95\x5c\x83\x57"', "latin1");
    expect(() => parseProblem(shiftJis)).toThrow("Save it as UTF-8");
  });

  test("an empty title is none", () => {
    expect(createProblem(parseProblem("title:\ndomain: interval")).title).toBeUndefined();
  });

  test("YAML in braces, anchors and merges", () => {
    expect(parseProblem("{a: &a {b: 1}, c: {<<: *a, d: 2}}").data).toEqual({ a: { b: 1 }, c: { b: 1, d: 2 } });
  });

  test.each([
    ["# nothing\n", "the file is empty"],
    ["- 1", "expected keys with values"],
    ["a: 1\nb: 2\na: 3", "p:3:1: a: the key is given twice, first in line 1"],
    ['a: {1: x, "1": y}', "a.1: the key is given twice"],
    ['{"a": 1,\n "a": 2}', "p:2:2: a: the key is given twice"],
    ['{"a": 1 "b": 2}', "p:1:9: this is not valid JSON: comma expected"],
    ['{"a": 0,5}', '"0,5" is ambiguous'],
    ["a: {b: 0,5}", 'a.b: "0,5" is ambiguous'],
    ["a: {b: max(x, y)}", "in quotes"],
    ["a: x < 1 ? 2 : 3", "in quotes"],
    ["a: [x < 1 ? 2 : 3]", "in quotes"],
    ["a: !!js/function f", "unresolved tag"],
    ["a: 1\n---\nb: 2", "one YAML document"],
    ["$MeshFormat\n4.1 0 8", "this is a mesh"],
    [`a: ${"[".repeat(40)}${"]".repeat(40)}`, "the limit is 32 levels"],
    [`{"a": ${"[".repeat(20_000)}`, "the limit is 32 levels"],
    ["#".repeat(4_000_001), "limit of 4 MB"],
    [
      ["a0: &a0 [1, 1]", ...Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)].join("\n"),
      "alias",
    ],
  ])("refusal %#", (text, message) => {
    expect(() => parseProblem(text, "p")).toThrow(ProblemError);
    expect(() => parseProblem(text, "p")).toThrow(message);
  });

  test("a damaged file is read or refused, and never crashes", () => {
    const edit = fc.tuple(fc.nat(yaml.length), fc.nat(4), fc.constantFrom("", ..."[]{}:,-&*!|>'\"\t\n ?0#"));
    const property = fc.property(fc.constantFrom(yaml, json), fc.array(edit, { maxLength: 3 }), (text, edits) => {
      try {
        const damaged = edits.reduce((s, [at, length, put]) => s.slice(0, at) + put + s.slice(at + length), text);
        return createProblem(parseProblem(damaged)).endTime === 1;
      } catch (error) {
        return error instanceof ProblemError;
      }
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });
});

describe("overrides", () => {
  const document = parseProblem("domain: square\nsolver: cg\nprobes: [[1, 0, 0]]\ndiscretization: {degree: 2}", "p");

  test.each([
    ["refinement.maxDofs=1e4", { refinement: { maxDofs: 1e4 } }],
    ["source=x == 1 ? 2 : max(x, y)", { source: "x == 1 ? 2 : max(x, y)" }],
    ["domain={box: [[0, 2]]}", { domain: { box: [[0, 2]] } }],
    ["probes[0].1=0.5", { probes: [[1, 0.5, 0]] }],
    ["solver.tolerance=1e-6", { solver: { name: "cg", tolerance: 1e-6 } }],
    ["discretization.degree.time=1", { discretization: { degree: { time: 1, space: 2 } } }],
    ["solver=", { solver: undefined }],
  ])("%s", (override, change) => {
    expect(document.with([override]).data).toEqual({ ...(document.data as object), ...change });
  });

  test("faults name the override and not a line", () => {
    expect(() => document.with(["solver"])).toThrow('--set "solver": expected key.path=value');
    expect(() => createProblem(document.with(["solver=gc"]))).toThrow("p with --set: solver: expected");
    expect(() => createProblem(document.with(["refinment.theta=1"]))).toThrow("p with --set: refinment: unknown key");
  });

  test("prototypes are out of reach", () => {
    expect(() => createProblem(document.with(["__proto__.polluted=1"]))).toThrow("unknown key");
    expect({}).not.toHaveProperty("polluted");
  });

  test("a parameter that is set in vain is noted", () => {
    const { notes } = createProblem(
      document.with(["parameters={a: 1}", "source=a", "parameters.a=2", "parameters.b=2"]),
    );
    expect(notes).toEqual(["parameters.b is set, but no expression uses it"]);
  });
});

test("input that would pass the memory limit is refused, with the limit", () => {
  const data = { domain: "interval", probes: Array(100_000).fill([1, 0.5]) };
  const options = { memoryLimit: 300e6 };
  expect(() => createProblem(data, options)).toThrow("100000 probes, but with 300 MB of memory the limit is 6250");
  expect(() => parseProblem(`probes: ${JSON.stringify(data.probes)}`, "p", options)).toThrow("limit for YAML is 34090");
  expect(createProblem({ ...data, probes: data.probes.slice(0, 6250) }, options).probes).toHaveLength(6250);
});
