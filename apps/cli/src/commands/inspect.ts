import type { NamedPart } from "@st/io/internal";
import type { Command } from "commander";
import { print, printJson, remark } from "../terminal.js";

/** The names of the size of a part with 0, 1, 2 or 3 dimensions. */
const MEASURES = ["points", "length", "area", "volume"];

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** Where a part lies, as in `x = 0, y from 0 to 1`. Coordinates are rounded in relation to the domain's diameter. */
function placeOf({ lower, upper }: NamedPart, diameter: number): string {
  const shown = (value: number): number => (Math.abs(value) < 1e-9 * diameter ? 0 : rounded(value, 7));
  const ranges = lower.map((_, axis) => {
    const [from, to] = [shown(lower[axis]), shown(upper[axis])];
    return from === to ? `${"xyz"[axis]} = ${from}` : `${"xyz"[axis]} from ${from} to ${to}`;
  });
  return ranges.join(", ");
}

/** Prints a table of the regions or of the boundaries. */
function printParts(parts: readonly NamedPart[], measure: string, diameter: number): void {
  if (parts.length === 0) return;
  const rows = [
    [parts[0].kind, measure, "place"],
    ...parts.map((part) => [JSON.stringify(part.name), String(rounded(part.measure, 6)), placeOf(part, diameter)]),
  ];
  const width = rows.reduce((widest, [name]) => Math.max(widest, name.length), 15);
  print("");
  for (const [name, size, place] of rows) print(`${name.padEnd(width)}  ${size.padEnd(12)} ${place}`);
}

async function inspect(file: string, { json, quiet }: { json?: boolean; quiet?: boolean }): Promise<void> {
  const { readGmsh } = await import("@st/io");
  const { namedParts } = await import("@st/io/internal");
  const { readAs } = await import("../read-file.js");
  const { domain, summary, notes } = readAs(file, readGmsh);
  const regions = namedParts(domain, "region", summary.regions);
  const boundaries = namedParts(domain, "boundary", summary.boundaries);
  if (!quiet) for (const note of notes) remark(`note: ${note}`);
  if (json) return printJson({ ...summary, parts: [...regions, ...boundaries], notes });
  const names = (list: readonly string[]): string => list.map((name) => JSON.stringify(name)).join(", ") || "none";
  const rows = {
    dimension: summary.dimension,
    vertices: summary.vertices,
    cells: summary.cells,
    [MEASURES[summary.dimension]]: rounded(summary.measure, 10),
    diameter: rounded(domain.diameter, 4),
    "boundary facets": summary.boundaryFacets,
    regions: names(summary.regions),
    boundaries: names(summary.boundaries),
  };
  for (const [label, value] of Object.entries(rows)) print(`${label.padEnd(17)}${value}`);
  printParts(regions, MEASURES[summary.dimension], domain.diameter);
  printParts(boundaries, MEASURES[summary.dimension - 1], domain.diameter);
}

/** Declares `st inspect`. */
export function inspectCommand(program: Command): void {
  program
    .command("inspect")
    .description("show the size of a mesh and the names that a problem can use")
    .argument("<mesh>", "a Gmsh file")
    .option("--json", "print one JSON document")
    .option("-q, --quiet", "print no notes")
    .action(inspect);
}
