import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ResultFolder } from "../src/output/result-folder.js";
import { folderWith } from "./st.js";

const files = (contents) => Object.entries(contents).map(([name, content]) => ({ name, content }));
const write = async (folder, contents, inputs = []) => new ResultFolder(folder, inputs).write(files(contents));
const contentsOf = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder)
      .filter((name) => name !== ".st-files")
      .map((name) => [name, fs.readFileSync(join(folder, name), "utf8")]),
  );

test("a run removes the files of the last, but none that is foreign, changed or read", async () => {
  const folder = folderWith({ "notes.txt": "mine", "history-9.csv": "t,x,u,flux_x\n" });
  await write(folder, { a: "1", b: "1", edited: "1", table: "1" });
  fs.writeFileSync(join(folder, "edited"), "2");
  fs.writeFileSync(join(folder, ".st-01234567-0123-0123-0123-0123456789ab.tmp"), "half a file");
  (await write(folder, { c: "3", a: "3" }, [join(folder, "table")])).check();
  const kept = { "notes.txt": "mine", "history-9.csv": "t,x,u,flux_x\n", edited: "2", table: "1" };
  expect(contentsOf(folder)).toEqual({ ...kept, a: "3", c: "3" });
});

test("a foreign file with the name of a result is refused, and is not replaced if it comes late", async () => {
  const folder = folderWith({ a: "mine", empty: "" });
  const results = new ResultFolder(folder, []);
  await expect(results.check((name) => name === "a")).rejects.toThrow(/a: st did not write that file/);
  const receipt = await results.write(files({ a: "1", empty: "1" }));
  expect(() => receipt.check()).toThrow(/not saved: a \(st did not write.*\n +saved: empty$/);
  expect(contentsOf(folder)).toEqual({ a: "mine", empty: "1" });
});

test("the list of files cannot name any outside the folder", async () => {
  const folder = folderWith();
  await write(folder, { a: "1" });
  fs.mkdirSync(join(folder, "out"));
  fs.writeFileSync(
    join(folder, "out", ".st-files"),
    fs.readFileSync(join(folder, ".st-files"), "utf8").replace("  a", "  ../a"),
  );
  await write(join(folder, "out"), { b: "2" });
  expect(fs.existsSync(join(folder, "a"))).toBe(true);
});

test("files that were written before a failure are still known as st's", async () => {
  const folder = folderWith();
  function* failing() {
    yield* files({ a: "1", b: "1" });
    throw new RangeError("Array buffer allocation failed");
  }
  const receipt = await new ResultFolder(folder, []).write(failing());
  expect(() => receipt.check()).toThrow(/not saved: the remaining files \(Array buffer.*\n +saved: a, b/);
  await write(folder, { c: "2" });
  expect(contentsOf(folder)).toEqual({ c: "2" });
});

test.runIf(process.platform === "linux")("a full disk is named, and the other files are written", async () => {
  const folder = folderWith();
  fs.symlinkSync("/dev/full", join(folder, "b"));
  const receipt = await write(folder, { a: "1", b: "1", c: "1" });
  expect(() => receipt.check()).toThrow(/not saved: b \(the disk is full\)\n +saved: a, c$/);
});
