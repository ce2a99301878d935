import { access, constants, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "@st/core";
import { ensureWritableFolder } from "@st/io/node";
import { isInput } from "./inputs.js";
import { headOf } from "./recognise.js";

/** Makes the folder for the file of `--export-matrix`, and refuses a path that cannot or must not be written. */
export async function checkMatrixFile(path: string, inputs: readonly string[]): Promise<void> {
  const refusal = (reason: string): InputError => new InputError(`cannot write the file ${path}: ${reason}`);
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory() || /[\\/]$/.test(path)) throw refusal("it is a folder");
  if (existing && !existing.isFile()) {
    return access(path, constants.W_OK).catch(() => Promise.reject(refusal("permission is denied")));
  }
  if (isInput(path, inputs)) throw refusal("it is an input of this run; give --export-matrix another name");
  // This also protects what a run depends on without reading it, such as the script that made its mesh.
  const mayBeMatrix = !existing?.size || /\.mtx$/i.test(path) || (await headOf(path)).startsWith("%%MatrixMarket");
  if (!mayBeMatrix) throw refusal("it exists and holds no matrix; remove it, or give --export-matrix another name");
  await ensureWritableFolder(dirname(path));
}
