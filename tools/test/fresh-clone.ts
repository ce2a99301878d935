// A clone of the last commit, and commands run in it as a user would.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { root } from "../packages.js";

// A user has neither the checkout's tools nor the variables of the script that runs these tests.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_registry)|NX_|VITEST|NODE_(ENV|PATH)$|INIT_CWD)/.test(name),
  ),
);
env.PATH = env
  .PATH!.split(":")
  .filter((folder) => !folder.includes("node_modules"))
  .join(":");

export async function run(cwd, command, ...args) {
  return promisify(execFile)(command, args, { cwd, env, maxBuffer: Infinity }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}

export async function cloneInto(folder) {
  await run(root, "git", "clone", "--quiet", root, folder);
}
