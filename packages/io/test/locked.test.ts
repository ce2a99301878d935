import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { rename } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeAtomically } from "../src/node.js";

vi.mock("node:fs/promises", { spy: true });
vi.mock("node:timers/promises", () => ({ setTimeout: async () => {} }));

test("on Windows a locked file is tried again, and named as locked if it stays so", async () => {
  const folder = mkdtempSync(join(tmpdir(), "st-io-"));
  const platform = vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  onTestFinished(() => {
    platform.mockRestore();
    rmSync(folder, { recursive: true });
  });
  const file = join(folder, "probes.csv");
  const locked = Object.assign(new Error("EPERM"), { code: "EPERM", syscall: "rename" });
  vi.mocked(rename).mockRejectedValueOnce(locked).mockRejectedValueOnce(locked);
  await writeAtomically(file, "first");
  vi.mocked(rename).mockRejectedValue(locked);
  await expect(writeAtomically(file, "second")).rejects.toThrow(/probes\.csv: another program has it open/);
  expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["probes.csv"], "first"]);
});
