// Records what a release promises: `node tools/promises/record.js NAME [CHECKOUT]`, on a built checkout of it.
// It adds to interface.json, and saves a run of each problem under releases/NAME. It never removes anything.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { root } from "../packages.js";
import { listExports, listFlags, listJsonKeys, MISREAD, problems, st } from "./interface.js";

const [release, checkoutPath = root] = process.argv.slice(2);
if (!release) throw new Error("usage: node tools/promises/record.js NAME [CHECKOUT]");
const checkout = resolve(checkoutPath);
const folder = join(root, "tools", "promises", "releases", release);
if (existsSync(folder)) throw new Error(`the release ${release} is recorded already`);

const writeJson = (file, data) => writeFileSync(file, `${JSON.stringify(data, null, 2)}\n`);

const interfaceFile = join(root, "tools", "promises", "interface.json");
const promised = existsSync(interfaceFile) ? JSON.parse(readFileSync(interfaceFile, "utf8")) : {};
const found = { exports: listExports(checkout), flags: listFlags(checkout), json: listJsonKeys(checkout) };
for (const [kind, lists] of Object.entries(found)) {
  promised[kind] ??= {};
  for (const [owner, names] of Object.entries(lists))
    promised[kind][owner] = [...new Set([...(promised[kind][owner] ?? []), ...names])].sort();
}
writeJson(interfaceFile, promised);

mkdirSync(folder, { recursive: true });
const out = mkdtempSync(join(tmpdir(), "st-"));
for (const file of readdirSync(problems).filter((name) => name.endsWith(".yaml"))) {
  const name = basename(file, ".yaml");
  if (name in MISREAD) continue;
  writeJson(join(folder, `${name}.json`), JSON.parse(st(checkout, "solve", file, "--json", "--quiet", "--out", out)));
  copyFileSync(join(out, "solution.stsol"), join(folder, `${name}.stsol`));
}
rmSync(out, { recursive: true });
