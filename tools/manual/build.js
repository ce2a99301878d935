// Writes the manual as a static site: the pages, the API reference and the playground. It loads nothing from other hosts.
//
//   --base /PATH/   the path under which a server will offer the site; / by default
//   --out DIR       where to write it, in place of site/
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { parseArgs } from "node:util";
import { pnpm, root, run } from "../workspace.js";
import { deadLinks, pagePaths, readPage } from "./pages.js";
import { stage } from "./stage.js";

function fail(message) {
  process.stderr.write(`${message}\n`);
  process.exit(1);
}

const { values } = parseArgs({ options: { base: { type: "string", default: "/" }, out: { type: "string" } } });
const base = posix.join("/", values.base, "/");
const site = values.out ? resolve(process.env.INIT_CWD ?? ".", values.out) : join(root, "site");
const generator = join(root, "tools", "manual");

// VitePress empties its folder, and only site/ is known to hold nothing of the user's.
if (values.out && existsSync(site) && readdirSync(site).length > 0) fail(`${site} is not empty.`);

const pages = pagePaths().map(readPage);
const dead = deadLinks(pages);
if (dead.length > 0) fail(`These links are dead:\n${dead.join("\n")}`);

// VitePress has a lockfile of its own, so that `npm start` need not install its 100 MB.
pnpm(["install", "--dir", generator, "--ignore-workspace", "--frozen-lockfile", "--prod=false", "--ignore-scripts"]);

rmSync(site, { recursive: true, force: true });
stage(pages);
pnpm(["--dir", generator, "exec", "vitepress", "build", "--base", base, "--outDir", site]);
run("typedoc", ["--out", join(site, "api"), "--favicon", join(site, "icon.svg")]);
const playground = ["--config", join("apps", "playground", "vite.config.js"), "--outDir", join(site, "playground")];
run("vite", ["build", ...playground, "--emptyOutDir", "--logLevel=warn"]);
process.stderr.write(`Wrote ${site}, to be served under ${base}\n`);
