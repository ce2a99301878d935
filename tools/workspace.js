// Installs and builds the workspace with nothing but Node and npm. All chatter goes to standard error.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { publicPackages, readManifest, root } from "./packages.js";
import { commandLine } from "./windows.js";

export { root };

const PNPM = readManifest(root).packageManager;
const modules = join(root, "node_modules");

/** The environment of every child, with the workspace's tools on PATH. */
export const environment = {
  ...process.env,
  PATH: join(modules, ".bin") + delimiter + process.env.PATH,
  // npm passes its flags on to scripts. These are meant for the package, not for the tools that build it.
  npm_config_global: undefined,
  npm_config_location: undefined,
  npm_config_dry_run: undefined,
  npm_config_force: undefined,
  npm_config_json: undefined,
  npm_config_loglevel: undefined,
};

/** Runs a program in the workspace's root and ends this process if it fails. */
export function run(command, args, stdio = "inherit") {
  const options = { cwd: root, env: environment, stdio, maxBuffer: Infinity };
  const { status, error, stdout, stderr } =
    process.platform === "win32"
      ? spawnSync(commandLine([command, ...args]), { ...options, shell: true })
      : spawnSync(command, args, options);
  if (status === 0) return;
  process.stderr.write(`${stdout ?? ""}${stderr ?? ""}${error ? `${command}: ${error.message}\n` : ""}`);
  process.exit(status ?? 1);
}

/** Runs pnpm, which npm fetches on first use. */
export function pnpm(args, stdio = ["ignore", 2, 2]) {
  run(
    "npm",
    ["exec", "--yes", "--prefer-offline", "--loglevel=warn", `--package=${PNPM}`, "--", "pnpm", ...args],
    stdio,
  );
}

function digest(content) {
  return createHash("sha256").update(content).digest("hex");
}

function hasStamp(name, value) {
  return existsSync(join(modules, name)) && readFileSync(join(modules, name), "utf8") === value;
}

/** Installs the dependencies unless the lockfile is the one last installed. */
export function install() {
  // Before it builds from a git URL, npm installs a tree of its own, which lacks the workspace's packages.
  if (!existsSync(join(modules, ".modules.yaml"))) rmSync(modules, { recursive: true, force: true });
  const lockfile = digest(readFileSync(join(root, "pnpm-lock.yaml")));
  if (hasStamp(".st-lockfile", lockfile)) return;
  pnpm(["install", "--frozen-lockfile", "--prod=false", "--ignore-scripts", "--config.confirmModulesPurge=false"]);
  // With no lockfile of its own, `npm install` would start from pnpm's tree, and crash on it. Git ignores this file.
  writeFileSync(join(root, "package-lock.json"), '{ "lockfileVersion": 3, "packages": { "": {} } }\n');
  writeFileSync(join(modules, ".st-lockfile"), lockfile);
}

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules" && name !== "test")
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)));
}

/** Changes whenever a file does that the build reads (`inputs`) or writes (`outputs`). */
function fingerprints() {
  const folders = [...publicPackages().map(({ folder }) => folder), join(root, "examples")];
  const settings = readdirSync(root).filter((name) => /^(tsconfig.*|nx\.json|pnpm-lock\.yaml)$/.test(name));
  const lines = { inputs: "", outputs: "" };
  for (const file of [...folders.flatMap(filesIn), ...settings.map((name) => join(root, name))]) {
    const { size, mtimeMs } = statSync(file, { throwIfNoEntry: false }) ?? {};
    const isOutput = /[\\/](dist|generated)[\\/]/.test(file.slice(root.length));
    lines[isOutput ? "outputs" : "inputs"] += `${file} ${size} ${mtimeMs}\n`;
  }
  return { inputs: digest(lines.inputs), outputs: digest(lines.outputs) };
}

/** Builds whatever changed in the public packages. The output of the build shows only if it fails. */
export function build() {
  // Even with nothing to do, nx takes seconds.
  const { inputs, outputs } = fingerprints();
  if (hasStamp(".st-build", inputs + outputs)) return;
  process.stderr.write("Building st…\n");
  const projects = publicPackages().map(({ manifest }) => manifest.name);
  pnpm(["exec", "nx", "run-many", "--target=build", `--projects=${projects}`, "--outputStyle=static"], "pipe");
  writeFileSync(join(modules, ".st-build"), inputs + fingerprints().outputs);
}
