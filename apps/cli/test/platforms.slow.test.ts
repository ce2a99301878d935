// The command on other versions of Node, and under the limits of a cluster.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folderWith, hat, oddSolver, program, st } from "./st.js";

const onLinux = process.platform === "linux";
const large = "domain: square\ninitial: 1\ninitialMesh: {uniform: 4}\nrefinement: {strategy: none}\nsolver: cholesky\n";
const limited = (kibibytes, ...command) => ["-c", `ulimit -v ${kibibytes}; exec "$@"`, "sh", ...command];

describe.runIf(onLinux).each(["this", "22", "24", "latest"])("Node: %s", (version) => {
  let node = process.execPath;
  if (version !== "this") {
    let prefix;
    beforeAll(() => {
      // The package that npm's `node` takes its binary from.
      const name = `node-linux-${process.arch}`;
      prefix = mkdtempSync(join(tmpdir(), "st-node-"));
      // Under `npm run`, the workspace's setting to install nothing is inherited.
      execFileSync(
        "npm",
        ["install", "--no-audit", "--package-lock-only=false", "--prefix", prefix, `${name}@${version}`],
        { cwd: prefix },
      );
      node = join(prefix, "node_modules", name, "bin", "node");
    });
    afterAll(() => rmSync(prefix, { recursive: true }));
  }

  test("solves with a plugin, writes its results, and prints no warning", () => {
    const cwd = folderWith({ "p.yaml": `${hat}solver: odd\nrefinement: {maxSteps: 3}`, "odd.mjs": oddSolver("") });
    const args = [program, "solve", "p.yaml", "--plugin", "odd.mjs", "--out", "out", "--quiet"];
    expect(spawnSync(node, args, { cwd, encoding: "utf8" })).toMatchObject({ status: 0, stderr: "" });
    expect(readdirSync(join(cwd, "out"))).toContain("report.html");
  });

  test("solves in a limited address space, with the threads that fit", async () => {
    const cwd = folderWith({ "p.yaml": large });
    const expected = JSON.parse((await st(cwd, "solve", "p.yaml", "--json")).stdout).steps[0].eta;
    for (const kibibytes of [8e6, 3e6]) {
      const command = limited(kibibytes, node, program, "solve", "p.yaml", "--json", "--quiet", "--threads=64");
      const result = spawnSync("sh", command, { cwd, encoding: "utf8" });
      expect(result).toMatchObject({ status: 0, stderr: "" });
      expect(JSON.parse(result.stdout).steps[0].eta).toBeCloseTo(expected, 10);
    }
  });
});

test.runIf(onLinux).each([
  ["SIGTERM", 143],
  ["SIGKILL", null],
] as const)("in a limited address space, %s ends the whole run", async (signal, status) => {
  const cwd = folderWith({ "p.yaml": `${hat}solver: odd`, "odd.mjs": oddSolver("for (;;);") });
  const child = spawn("sh", limited(8e6, process.execPath, program, "solve", "p.yaml", "--plugin", "odd.mjs"), { cwd });
  await once(child.stdout, "data");
  child.kill(signal);
  // The pipes close only when no process holds them.
  expect((await once(child, "close"))[0]).toBe(status);
});

test.runIf(onLinux)("a problem that comes slowly through a non-blocking pipe is waited for", () => {
  const unblock = "import os, sys; os.set_blocking(0, False); os.execv(sys.argv[1], sys.argv[1:])";
  const script = `(echo "domain: interval"; sleep 3; echo "source: 1") | python3 -c "${unblock}" "$@"`;
  const command = [process.execPath, program, "solve", "-", "--json", "--set", "refinement.maxSteps=1"];
  const { stdout } = spawnSync("sh", ["-c", script, "sh", ...command], { encoding: "utf8" });
  expect(JSON.parse(stdout).steps[0].eta).toBeGreaterThan(0);
});
