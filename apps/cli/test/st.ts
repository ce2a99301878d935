// Runs the built command as a user would.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** The path of the command. */
export const program = fileURLToPath(new URL("../bin/st.js", import.meta.url));

/** A folder with these files, which is removed after the test. */
export function folderWith(files: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "st-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts st in a folder. */
export function start(cwd: string, args: string[], nodeOptions: string[] = []) {
  const child = spawn(process.execPath, [...nodeOptions, program, ...args], { cwd });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const ended = new Promise<typeof output & { status: number | null }>((resolve) =>
    child.on("close", (status) => resolve({ status, ...output })),
  );
  return { child, output, ended };
}

/** Runs st in a folder to its end. */
export const st = (cwd: string, ...args: string[]) => start(cwd, args).ended;

/** A small problem that adapts for long. */
export const hat = "domain: interval\nsource: 1\ninitial: 1 - 2*abs(x - 1/2)\nprobes: [[0.1, 0.4]]\n";

/** A plugin with the solver `odd`, which runs `statements` in its fourth step. */
export const oddSolver = (statements: string) => `
  import { writeFileSync } from "node:fs";
  import { choleskySolver } from "@st/linalg";
  let calls = 0;
  async function solve(system, signal) {
    if (++calls === 4) { ${statements} }
    return choleskySolver().solve(system);
  }
  export default { solvers: { odd: { create: () => ({ name: "odd", solve }) } } };`;
