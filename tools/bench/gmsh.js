// Makes the meshes of the benchmarks. No clock runs meanwhile.
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { execute, folder } from "./programs.js";

/** Whether Gmsh is installed. */
export function hasGmsh() {
  return execute("gmsh", ["--version"]).failure === undefined;
}

function gmsh(args) {
  const { failure } = execute("gmsh", [...args, "-v", "1"]);
  if (failure !== undefined) throw new Error(`gmsh ${args.join(" ")} failed: ${failure}`);
}

/**
 * Meshes a file of the folder `meshes`, and returns the `domain` of a problem file.
 * `numbers` sets the geometry's constants, and each of the `splits` halves all edges.
 */
export function meshedDomain(scratch, { geometry, numbers = {}, splits = 0 }) {
  const file = join(mkdtempSync(join(scratch, "mesh-")), "domain.msh");
  const constants = Object.entries(numbers).flatMap(([name, value]) => ["-setnumber", name, String(value)]);
  gmsh([join(folder, "meshes", geometry), "-3", ...constants, "-o", file]);
  for (let k = 0; k < splits; k++) gmsh([file, "-refine", "-o", file]);
  return { file };
}
