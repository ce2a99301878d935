// Builds the manual's site for a sub-path, serves it there on localhost, and reads it in Debian's Chromium.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { preview } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { blocksOf, pagePaths, readPage } from "../manual/pages.js";
import { stagedPath } from "../manual/stage.js";
import { root } from "../packages.js";

const { chromium } = createRequire(join(root, "apps", "playground", "package.json"))("playwright-core");

const BASE = "/any/folder/";
const PATIENCE = 120_000;
const pages = pagePaths().map(readPage);
const scratch = mkdtempSync(join(tmpdir(), "st-site-"));
const served = join(scratch, "served");
const site = join(served, BASE);
const fileOf = ({ path }) => stagedPath(path).replace(/\.md$/, ".html");
const htmlOf = (page) => readFileSync(join(site, fileOf(page)), "utf8");

function build(folder) {
  const args = [join(root, "tools", "manual", "build.js"), "--base", BASE, "--out", folder];
  return promisify(execFile)(process.execPath, args, { env: { ...process.env, NODE_ENV: "production" } });
}

beforeAll(() => build(site));
afterAll(() => rmSync(scratch, { recursive: true }));

test("a folder that holds files is not overwritten", async () => {
  await expect(build(served)).rejects.toThrow("is not empty");
  expect(existsSync(join(site, "index.html"))).toBe(true);
});

test("every link leads to a file of the site, and every link to a heading of a page finds it", () => {
  const files = readdirSync(site, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".html"));
  expect(files.length).toBeGreaterThan(pages.length + 100);
  const htmlByFile = new Map(pages.map((page) => [join(site, fileOf(page)), htmlOf(page)]));

  function isDead({ pathname, hash }) {
    const file = join(served, decodeURI(pathname), pathname.endsWith("/") ? "index.html" : "");
    if (!existsSync(file)) return true;
    return hash !== "" && htmlByFile.get(file)?.includes(` id="${decodeURI(hash.slice(1))}"`) === false;
  }
  const dead = files.flatMap((name) => {
    const html = readFileSync(join(site, name), "utf8");
    const urls = [...html.matchAll(/ (?:href|src)="([^":]+)"/g)].map(([, url]) => url);
    return urls.filter((url) => isDead(new URL(url, `file://${BASE}${name}`))).map((url) => `${name}: ${url}`);
  });
  expect(dead).toEqual([]);
});

test("no formula is left between dollar signs", () => {
  const textOf = (page) => htmlOf(page).replace(/<(code|script).*?<\/\1>/gs, "");
  expect(textOf(readPage("docs/method.md"))).toContain('class="katex"');
  expect(pages.filter((page) => textOf(page).includes("$")).map(({ path }) => path)).toEqual([]);
});

describe("in a browser", () => {
  let server, browser, context, page, url;
  let requests: string[], errors: string[];
  const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 250 });

  beforeAll(async () => {
    const options = { configFile: false, root: scratch, appType: "mpa", build: { outDir: served } };
    server = await preview({ ...options, preview: { host: "127.0.0.1", port: 0 } });
    url = new URL(BASE, server.resolvedUrls.local[0]).href;
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
      args: ["--enable-unsafe-swiftshader"],
      timeout: PATIENCE,
    });
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  beforeEach(async () => {
    context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
    context.setDefaultTimeout(PATIENCE);
    [requests, errors] = [[], []];
    context.on("request", (request) => requests.push(request.url()));
    context.on("weberror", (error) => errors.push(String(error.error())));
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page = await context.newPage();
  });

  // Every test also shows that no request leaves the site.
  afterEach(async () => {
    await context.close();
    expect(requests.filter((request) => !request.startsWith(url) && !/^(blob|data):/.test(request))).toEqual([]);
    expect(errors).toEqual([]);
  });

  const open = (path) => page.goto(url + path, { waitUntil: "networkidle" });

  test("the search leads to the section that has the words", async () => {
    await open("");
    await page.getByRole("button", { name: "Search" }).click();
    await page.getByRole("searchbox").fill("Slurm job");
    await page.getByRole("link", { name: "A Slurm job" }).click();
    await eventually(() => page.url()).toBe(`${url}docs/petsc.html#a-slurm-job`);
    await eventually(() => page.locator("main h1").textContent()).toContain("PETSc");
  });

  test("a block of code can be copied", async () => {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    await open("docs/getting-started.html");
    await page.locator(".language-yaml button.copy").first().click();
    const [problem] = blocksOf(readPage("docs/getting-started.md"), "yaml");
    await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toBe(problem.trimEnd());
  });

  test("a tutorial's problem opens in the playground with its mesh, runs there, and leads back", async () => {
    await open("docs/tutorials/insulated-pipe.html");
    await page.getByRole("link", { name: "Open in the playground" }).click();
    const [problem] = blocksOf(readPage("docs/tutorials/insulated-pipe.md"), "yaml");
    await eventually(async () => (await page.locator(".cm-line").allTextContents()).join("\n")).toBe(problem);
    await page.getByRole("button", { name: /^Run/ }).click();
    // The temperature of the steel after two minutes, which the tutorial checks.
    await eventually(() => page.locator("body").textContent()).toContain("114.7");
    await page.getByRole("link", { name: "Manual" }).click();
    await eventually(() => page.url()).toBe(url);
  });

  test.each(["", "docs/problem-file.html", "docs/paper.html", "docs/stokes.html"])(
    "the page /%s is no wider than a phone",
    async (path) => {
      await page.setViewportSize({ width: 375, height: 700 });
      await open(path);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
    },
  );
});
