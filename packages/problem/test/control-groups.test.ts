import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { controlGroupLimit } from "../src/node/control-groups.js";

test.each([
  [
    "0::/slurm/job/step",
    { "slurm/memory.max": 9e9, "slurm/job/memory.max": 2e9, "slurm/job/step/memory.max": "max" },
    2e9,
  ],
  ["0::/", { "memory.max": 3e9, "other/memory.max": 1e9 }, 3e9],
  ["5:cpu:/a\n4:memory:/job/step\n0::/", { "memory/job/memory.limit_in_bytes": 4e9 }, 4e9],
  ["0::/job", { "job/memory.max": "max" }, Infinity],
  ["", {}, Infinity],
])("the memory limit of the groups %j is the least on the way up", (groups, limits, expected) => {
  const root = mkdtempSync(join(tmpdir(), "st-groups-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (name, content) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), `${content}\n`);
  };
  write("proc/self/cgroup", groups);
  for (const [name, limit] of Object.entries(limits)) write(`sys/fs/cgroup/${name}`, limit);
  expect(controlGroupLimit(root)).toBe(expected);
});
