import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "./st.js";

test("a checkout uses its pack only while every module in it is unchanged", () => {
  const folder = folderWith({
    "package.json": '{"type": "module"}',
    "tsconfig.json": "{}",
    "dist/pack.js": readFileSync(new URL("../dist/pack.js", import.meta.url), "utf8"),
    "dist/pack/sources.json": JSON.stringify({ "../a.js": createHash("sha256").update("old").digest("hex") }),
  });
  utimesSync(join(folder, "dist/pack/sources.json"), 0, 0);
  const program = 'import("./dist/pack.js").then((pack) => console.log(pack.packIsCurrent()))';
  const isCurrent = () => JSON.parse(execFileSync(process.execPath, ["-e", program], { cwd: folder }).toString());
  writeFileSync(join(folder, "dist/a.js"), "old");
  expect(isCurrent()).toBe(true);
  writeFileSync(join(folder, "dist/a.js"), "new");
  expect(isCurrent()).toBe(false);
  // An installed package has no such file, and its modules lie elsewhere.
  rmSync(join(folder, "tsconfig.json"));
  expect(isCurrent()).toBe(true);
});
