import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@st/core";
import type { Plugin } from "@st/problem";
import { checkPlugin } from "@st/problem/internal";
import { loadPetsc, type PetscFlags } from "./petsc.js";
import { initialize, PACKAGE_PREFIX, type ResolveData, resolveNow } from "./resolve-hook.js";

async function loadPlugin(name: string): Promise<Plugin> {
  try {
    const isFile = existsSync(name);
    if (!isFile && (isAbsolute(name) || /^\.|\.[cm]?[jt]s$/.test(name))) throw new InputError("there is no such file");
    const module = (await import(isFile ? pathToFileURL(resolve(name)).href : PACKAGE_PREFIX + name)) as {
      default?: unknown;
    };
    if (module.default === undefined) throw new InputError("the module needs a default export, as in {equations: {…}}");
    checkPlugin(module.default);
    return module.default;
  } catch (error) {
    const failure = new InputError(
      `the plugin ${name} cannot be used: ${error instanceof Error ? error.message : String(error)}`,
    );
    throw error instanceof Error ? Object.assign(failure, { stack: error.stack }) : failure;
  }
}

/** Node 26 warns against `register`, and Node 20 has nothing else. */
async function redirectImports(data: ResolveData): Promise<void> {
  const { default: loader } = await import("node:module");
  const { registerHooks } = loader as { registerHooks?: (hooks: { resolve: typeof resolveNow }) => void };
  if (!registerHooks) return loader.register("./resolve-hook.js", import.meta.url, { data });
  initialize(data);
  registerHooks({ resolve: resolveNow });
}

/** The solver petsc, and the modules of `--plugin`: files, or packages that are installed in the current folder. */
export async function loadPlugins(names: readonly string[] = [], flags?: PetscFlags): Promise<Plugin[]> {
  const plugins = [await loadPetsc(flags)];
  if (names.length === 0) return plugins;
  const data: ResolveData = {
    own: import.meta.resolve("@st/problem"),
    folder: pathToFileURL(join(process.cwd(), "/")).href,
  };
  await redirectImports(data);
  for (const name of names) plugins.push(await loadPlugin(name));
  return plugins;
}
