// Files that import each other in a circle cannot be read, or moved, one at a time. Imports of types count too.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "../packages.js";

/** For each source file in a folder, the files of that folder which it imports. */
function importGraph(folder: string): Map<string, string[]> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
  const importsOf = (file: string) =>
    ts
      .preProcessFile(readFileSync(join(folder, file), "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, ".ts")));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

/** The circles that a depth-first search closes, each as "a → b → a". */
function cyclesIn(graph: Map<string, string[]>): string[] {
  const cycles = new Set<string>();
  const finished = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) cycles.add([...path.slice(path.indexOf(file)), file].join(" → "));
    if (path.includes(file) || finished.has(file)) return;
    for (const imported of graph.get(file) ?? []) visit(imported, [...path, file]);
    finished.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return [...cycles];
}

test("a circle is found, and two ways to one file are none", () => {
  const graph = (edges) => new Map<string, string[]>(Object.entries(edges));
  expect(cyclesIn(graph({ a: ["b"], b: ["c"], c: ["b"] }))).toEqual(["b → c → b"]);
  expect(cyclesIn(graph({ a: ["b", "c"], b: ["c"], c: [] }))).toEqual([]);
});

const sources = ["packages", "apps"]
  .flatMap((parent) => readdirSync(join(root, parent)).map((name) => join(root, parent, name, "src")))
  .filter((folder) => existsSync(folder))
  .map((folder) => relative(root, folder));

test.each(sources)("the files of %s import each other in no circle", (folder) => {
  const graph = importGraph(join(root, folder));
  expect([...graph.values()].flat()).not.toEqual([]);
  expect(cyclesIn(graph)).toEqual([]);
});
