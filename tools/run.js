// The entry point of every npm script: sets the workspace up, then runs the named task.
import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { constants } from "node:os";
import { join, resolve } from "node:path";
import { bundle } from "./bundle.js";
import { publicPackages } from "./packages.js";
import { publish } from "./publish.js";
import { build, install, pnpm, root, run } from "./workspace.js";

const [name, ...args] = process.argv.slice(2);

function start() {
  build();
  const demonstration = ["solve", join(root, "examples", "problems", "cone-2d.yaml")];
  const command = [join(root, "apps", "cli", "bin", "st.js"), ...(args.length > 0 ? args : demonstration)];
  const child = spawn(process.execPath, command, { cwd: process.env.INIT_CWD, stdio: "inherit" });
  // Let the command report its finished steps. It takes a signal that arrives twice in quick succession for one.
  // On Windows the console sends Ctrl-C to the command too, and passing a signal on would kill it outright.
  const passOn = process.platform === "win32" ? () => {} : (signal) => child.kill(signal);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => passOn(signal));
  child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
}

function prepack() {
  build();
  bundle();
}

/** The folder that the command line names, from where npm was called. */
function tarballFolder() {
  return resolve(process.env.INIT_CWD ?? ".", args[0] ?? "tarballs");
}

/** Packs the umbrella and every package into a folder. */
function tarballs() {
  const destination = tarballFolder();
  mkdirSync(destination, { recursive: true });
  run("npm", ["pack", "--pack-destination", destination], "pipe");
  const filters = publicPackages().map(({ manifest }) => `--filter=${manifest.name}`);
  pnpm([...filters, "pack", "--pack-destination", destination], "pipe");
  process.stderr.write(`Wrote ${destination}\n`);
}

function test(project) {
  build();
  run("vitest", ["run", `--project=${project}`, ...args]);
}

const tasks = {
  start,
  build,
  test: () => test("quick"),
  "test:slow": () => test("slow"),
  lint() {
    run("eslint", ["."]);
    run("prettier", ["--check", "."]);
  },
  format: () => run("prettier", ["--write", "--log-level=warn", "."]),
  typecheck() {
    build();
    run("tsc", ["-p", "."]);
  },
  bench() {
    build();
    run("node", [join("tools", "bench", "bench.js"), ...args]);
  },
  docs() {
    build();
    run("node", [join("tools", "manual", "build.js"), ...args]);
  },
  playground() {
    build();
    // Without arguments, which go to Vite, build the site and serve it.
    const commands = args.length > 0 ? [args] : [["build", "--logLevel=warn"], ["preview"]];
    for (const command of commands) run("vite", [...command, "--config", join("apps", "playground", "vite.config.js")]);
  },
  changeset: () => run("changeset", args),
  prepack,
  // npm runs only this one when it installs from a git URL.
  prepare: prepack,
  tarballs,
  release() {
    publish(tarballFolder());
    // The release workflow reads the new tags from this output, and pushes them.
    run("changeset", ["tag"]);
  },
};

// pnpm runs `prepare` after each of its installs, where nobody wants a build. Before it packs, it runs `prepack`.
if (name === "prepare" && /pnpm[^\\/]*$/.test(process.env.npm_execpath ?? "")) process.exit();
install();
tasks[name]();
