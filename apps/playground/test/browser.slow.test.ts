import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { openSite, root } from "./site.js";

const PATIENCE = 300_000;
const BUMP = "title: A bump\ndomain: interval\ninitial: sin(pi*x)\nrefinement: { maxDofs: 500 }\n";
const SQUARE = "domain: square\ninitial: sin(pi*x) * sin(pi*y)\nrefinement: { maxDofs: 500 }\n";
const pipe = readFileSync(join(root, "examples/problems/insulated-pipe.msh"));

let site, context, page;
let requests: string[], mishaps: string[];

beforeAll(async () => void (site = await openSite()));
afterAll(() => site?.close());

beforeEach(async () => {
  context = await site.browser.newContext({ viewport: { width: 1400, height: 900 } });
  context.setDefaultTimeout(PATIENCE);
  [requests, mishaps] = [[], []];
  context.on("request", (request) => requests.push(request.url()));
  context.on("weberror", (error) => mishaps.push(String(error.error())));
  // This includes whatever the content security policy blocks.
  context.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
  page = await context.newPage();
});

// Every test also shows that no request leaves the site.
afterEach(async () => {
  await context.close();
  const own = [site.url, `blob:${new URL(site.url).origin}/`, "data:"];
  expect(requests).toContain(site.url);
  expect(requests.filter((url) => !own.some((start) => url.startsWith(start)))).toEqual([]);
  expect(mishaps).toEqual([]);
});

const part = (name, within = page) => within.locator(`[data-part="${name}"]`);
const button = (name, within = page) => within.getByRole("button", { name });
const card = (name) => page.getByRole("region", { name, exact: true });
const editor = () => page.getByRole("textbox", { name: "Problem file" });
const editorText = async () => (await page.locator(".cm-line").allTextContents()).join("\n");
const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 250 });
const command = (...args) =>
  JSON.parse(
    execFileSync(process.execPath, [join(root, "apps/cli/bin/st.js"), ...args, "--json", "--quiet"], {
      encoding: "utf8",
    }),
  );

/** Opens the page without a run: a link that names nothing starts none. */
async function open(text?: string, mesh = "both") {
  await page.goto(`${site.url}#nothing`);
  await eventually(editorText).toContain("domain");
  await part("mesh").selectOption(mesh);
  if (text !== undefined) await type(text);
}

async function type(text) {
  await editor().press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function finished() {
  await eventually(() => part("announcement").textContent()).toContain("has ended");
  await eventually(() => page.locator("[aria-busy=true]").count()).toBe(0);
}

async function run() {
  await button("Run").click();
  await finished();
}

/** Downloads the results of a run, and unpacks them into a folder. */
async function results(name) {
  const [download] = await Promise.all([page.waitForEvent("download"), button("Download", card(name)).click()]);
  const folder = mkdtempSync(join(site.folder, "results-"));
  const files = unzipSync(readFileSync(await download.path()));
  for (const [file, bytes] of Object.entries(files)) writeFileSync(join(folder, file), bytes);
  return { folder, names: Object.keys(files), report: JSON.parse(readFileSync(join(folder, "report.json"), "utf8")) };
}

function expectSameSteps({ steps }, expected) {
  expect(steps.map(({ dofs }) => dofs)).toEqual(expected.steps.map(({ dofs }) => dofs));
  steps.forEach(({ eta }, k) => expect(eta / expected.steps[k].eta).toBeCloseTo(1, 9));
}

async function drop(name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await editor().dispatchEvent("drop", { dataTransfer });
}

test("an example gives the same eta as the command, on prisms and on simplices", async () => {
  await open();
  await part("maxDofs").selectOption("1000");
  await part("degree").selectOption("2");
  await page.getByRole("combobox", { name: "Example" }).selectOption("root-1d");
  await finished();
  for (const [name, mesh] of Object.entries({ Prisms: "prism", Simplices: "simplex" })) {
    const set = [`discretization.mesh=${mesh}`, "discretization.degree=2", "refinement.maxDofs=1000"];
    const expected = command(
      "solve",
      join(root, "examples/problems/root-1d.yaml"),
      ...set.flatMap((each) => ["--set", each]),
    );
    const { report, names } = await results(name);
    expect(report.steps.length).toBeGreaterThan(5);
    expectSameSteps(report, expected);
    expect(await part("eta", card(name)).textContent()).toBe(
      expected.steps.at(-1).eta.toExponential(3).replace("-", "−"),
    );
    expect(names).toEqual(
      expect.arrayContaining(["convergence.csv", "space-time.vtu", "solution.stsol", "report.html"]),
    );
  }
  await page.getByRole("img", { name: /^Convergence\. Prisms: eta is/ }).waitFor();
  await page.getByRole("slider", { name: "Refinement" }).press("Home");
  await page.getByRole("img", { name: /^Prisms, step 0: u at t/ }).waitFor();
  await page.getByRole("img", { name: "Simplices, step 0: error indicators in space-time" }).waitFor();
});

test("Stop ends a run in the middle of a stage, and keeps its finished steps", async () => {
  await open("domain: square\ninitial: 1\nrefinement: { strategy: uniform, maxDofs: 1e7 }", "prism");
  await button("Run").click();
  await page.waitForFunction(() => /Step [56]: (assembling|solving)/.test(document.body.textContent));
  const workers = page.workers().length;
  // The page must show the end in the very task of the click.
  const status = await button("Stop").evaluate((stop) => {
    stop.click();
    return document.querySelector('[data-part="status"]').textContent;
  });
  expect(status).toBe("Stopped: interrupted.");
  await eventually(() => page.workers().length).toBe(workers - 1);
  await finished();
  const { report } = await results("Prisms");
  expect(report.stopped).toBe("interrupted");
  expect(report.steps.length).toBeGreaterThanOrEqual(5);
  expect(await part("step", card("Prisms")).textContent()).toBe(String(report.steps.length - 1));
  await type(BUMP);
  await run();
  await eventually(() => part("status", card("Prisms")).textContent()).toMatch(/^Done: the budget of unknowns/);
});

test("a bad expression shows its message in place, until it is mended", async () => {
  await open("domain: square\ninitial: 2 * sinn(x)");
  await eventually(() => part("fault").textContent()).toMatch(/^Line 2, initial: .*sinn/);
  expect(await page.locator(".cm-lintRange-error").allTextContents()).toEqual(["sinn"]);
  await type("domain: interval\ninitial: sqrt(x - 2)");
  await eventually(() => part("fault").textContent()).toBe("");
  await run();
  expect(await part("fault").textContent()).toMatch(/^Line 2, initial: .*NaN/);
});

test("a shared link restores the problem and the choices, and a damaged one gets a message", async () => {
  const text = `# π ≤ 4 & "more" 🙂\n${BUMP}`;
  await open(text, "simplex");
  await button("Share").click();
  await part("link").waitFor();
  const link = await part("link").inputValue();
  page = await context.newPage();
  await page.goto(link);
  await eventually(editorText).toBe(text);
  expect([await part("mesh").inputValue(), page.url()]).toEqual(["simplex", link]);
  await page.goto(link.slice(0, -9));
  await eventually(() => part("notice").textContent()).toContain("This link is damaged");
  expect(await editorText()).toBe(text);
});

test("Stokes is offered on prisms alone, and the page says why", async () => {
  await open("equation: stokes\ndomain: square\nsource: [y, 0]\nrefinement: { maxSteps: 2 }");
  await run();
  await page.getByRole("img", { name: /^\|u\| at t = / }).waitFor();
  expect(await card("Simplices").count()).toBe(0);
  const mesh = page.getByRole("combobox", { name: "Mesh" });
  expect(await mesh.getByRole("option").allTextContents()).toEqual(["prisms"]);
  expect(await part("mesh-fixed").getAttribute("title")).toMatch(/^Simplices cannot run.*not conforming/);
  await type(BUMP);
  await eventually(() => mesh.inputValue()).toBe("both");
});

test.each([
  ["", "An L-shaped plate"],
  ["#example=pulse", "A wave pulse at an interface in 1+1D"],
])("the address %j starts an example", async (hash, title) => {
  await page.goto(site.url + hash);
  await eventually(() => part("step").first().textContent()).toMatch(/^\d+$/);
  expect([await part("title").textContent(), page.url()]).toEqual([title, site.url + hash]);
});

test("edits survive a reload", async () => {
  await open("domain: interval\ninitial: mine");
  await eventually(() => part("fault").textContent()).toContain("mine");
  await page.reload();
  await eventually(editorText).toBe("domain: interval\ninitial: mine");
});

test("a dropped mesh solves, and the command repeats the run from the download", async () => {
  await open(undefined, "prism");
  await part("maxDofs").selectOption("1000");
  const before = await editorText();
  await drop("cut.msh", pipe.subarray(0, 2000));
  await eventually(() => part("notice").textContent()).toMatch(/^cut\.msh cannot be used: /);
  expect(await editorText()).toBe(before);
  await drop("my part.msh", pipe);
  await finished();
  expect(await part("notice").textContent()).toContain("steel, wool");
  const { folder, report } = await results("Prisms");
  expectSameSteps(report, command("solve", join(folder, "problem.yaml")));
});

test("markup in a title, a key and the names of a picked mesh stays text", async () => {
  const markup = "<img src=x onerror=alert(1)><b>bold";
  await open(undefined, "prism");
  await part("picker").setInputFiles([
    { name: "a.yaml", mimeType: "text/plain", buffer: Buffer.from(`\ufefftitle: ${markup}\r\n${SQUARE}`, "utf16le") },
    { name: `${markup}.msh`, mimeType: "text/plain", buffer: Buffer.from(pipe.toString().replace("steel", markup)) },
  ]);
  await finished();
  expect(await part("title").textContent()).toBe(markup);
  expect(await part("notice").textContent()).toContain(`Regions: ${markup}`);
  await type(`${BUMP}${markup}: 1`);
  await eventually(() => part("fault").textContent()).toContain(markup);
  expect(await page.locator('b, img[src="x"]').count()).toBe(0);
});

test("the keyboard alone runs a problem, moves the time and turns the 3D view, on a narrow screen", async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  await open(SQUARE, "prism");
  await page.keyboard.press("ControlOrMeta+Enter");
  await finished();
  expect(await editorText()).toBe(SQUARE);
  const tabTo = async (target) => {
    const isFocused = () => target.evaluate((element) => element === document.activeElement);
    for (let presses = 0; presses < 30 && !(await isFocused()); presses++) await page.keyboard.press("Tab");
    expect(await isFocused()).toBe(true);
  };
  await tabTo(page.getByRole("slider", { name: "Time" }));
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await page.getByRole("img", { name: "u at t = 0.975" }).waitFor();
  await finished();
  const view = page.getByRole("application", { name: /error indicators in space-time/ });
  await tabTo(view);
  const look = () => view.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  const before = await look();
  await page.keyboard.press("ArrowLeft");
  await eventually(look).not.toBe(before);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
  const outline = await page.locator("body").ariaSnapshot();
  expect(outline).toContain('- slider "Time"');
  expect(outline).not.toMatch(/- (button|combobox|slider|spinbutton|checkbox|textbox|img)(?! ")/);
});

test("the editor completes a key, a value and the name of a boundary", async () => {
  await open("domain: square\n");
  const accept = async (typed, label) => {
    await page.keyboard.type(typed);
    await page.getByRole("listbox").getByRole("option", { name: label }).click();
  };
  await accept("equ", "equation");
  // The values follow their key unasked.
  await accept("", "wave");
  await page.keyboard.press("Enter");
  await accept("bou", "boundary");
  await page.keyboard.type("{ ");
  await accept("ym", "ymax");
  await accept("", "absorbing");
  await page.keyboard.type(" }");
  expect(await editorText()).toBe("domain: square\nequation: wave\nboundary: { ymax: absorbing }");
  // A word that is left unfinished is a fault, once the list is closed.
  await page.keyboard.type("\nsou");
  await page.getByRole("listbox").waitFor();
  await page.keyboard.press("Escape");
  await eventually(() => part("fault").textContent()).toMatch(/^Line 4/);
});

test("Play moves both runs to the end time, in one colour scale", async () => {
  await open(SQUARE);
  await run();
  const captions = () => part("solution").locator("figcaption").allTextContents();
  const top = page.getByRole("spinbutton", { name: "Upper end of the scale" });
  await page.getByRole("slider", { name: "Time" }).press("Home");
  expect(await captions()).toEqual(["Prisms: u at t = 0", "Simplices: u at t = 0"]);
  const atStart = await top.inputValue();
  await button("Play").click();
  await eventually(captions).toEqual(["Prisms: u at t = 1", "Simplices: u at t = 1"]);
  await button("Play").waitFor();
  expect(await top.inputValue()).toBe(atStart);
  await page.getByRole("combobox", { name: "Scale" }).selectOption("this time");
  expect(Number(await top.inputValue())).toBeLessThan(Number(atStart) / 10);
});

test("the page links back to the manual, and has the licences of its libraries beside it", async () => {
  await open();
  const manual = await page.getByRole("link", { name: "Manual" }).evaluate((link) => link.href);
  expect(manual).toBe(new URL("..", site.url).href);
  const notices = (name) => readFileSync(join(site.folder, "site/any/folder", name), "utf8");
  expect(notices("THIRD-PARTY.md")).toContain("## @codemirror/view");
  expect(notices("THIRD-PARTY-worker.md")).toMatch(/## @observablehq\/plot.*\n\nCopyright/);
});

test("a run that ends unresolved shows a warning, and the next run clears it", async () => {
  await open(`${BUMP}reaction: -20\n`, "prism");
  await run();
  expect(await part("warnings", card("Prisms")).textContent()).toContain("the solution is not resolved");
  await type(BUMP);
  await button("Run").click();
  await eventually(() => part("warnings", card("Prisms")).textContent()).toBe("");
  await finished();
  expect(await part("warnings", card("Prisms")).textContent()).toBe("");
});

test("quantities stand in a table above their histories, and their names stay text", async () => {
  await open(`${BUMP}quantities: { "<b>start</b>": { mean: u, time: 0 } }\n`, "prism");
  await run();
  const answers = part("answers").first();
  expect(await answers.getByRole("row").last().innerText()).toMatch(/^<b>start<\/b>\s+0\.63\d{1,3}$/);
  expect(await answers.textContent()).toContain("no error bar");
  await page.getByRole("img", { name: "<b>start</b>, over time" }).waitFor();
});

test.each([
  ["interval", "[0.5]", "x"],
  ["square", "[0.5, 0.5]", "x, y"],
  ["cube", "[0.5, 0.5, 0.5]", "x, y, z"],
])("a steady state on the %s reads a picked CSV file, and shows no time", async (domain, probe, axes) => {
  const text =
    `domain: ${domain}\nsteady: true\ntables: { wall: { file: wall.csv } }\nprobes: [${probe}]\n` +
    "boundary: { default: { dirichlet: wall(x) } }\nrefinement: { maxSteps: 2 }\n";
  await open();
  await part("picker").setInputFiles([
    { name: "problem.yaml", mimeType: "text/plain", buffer: Buffer.from(text) },
    { name: "wall.csv", mimeType: "text/csv", buffer: Buffer.from("x;u\n0;0,5\n1;4,5\n") },
  ]);
  await finished();
  const table = card("Steady state").getByRole("group", { name: "Probes" });
  expect(await table.getByRole("columnheader").first().textContent()).toBe(`Probe at (${axes})`);
  expect(await table.getByRole("cell").first().textContent()).toBe("2.5");
  expect(await part("solution").locator("figcaption").textContent()).toBe("u");
  expect(await page.getByRole("slider", { name: /time|Cut at t/i }).count()).toBe(0);
  expect(await button("Play").count()).toBe(0);
  expect(await part("problem", card("Steady state")).textContent()).toBe("");
});

test("a custom equation gives the same eta as the command, on prisms and on simplices", async () => {
  const file = join(root, "examples/problems/sensors.yaml");
  await open(readFileSync(file, "utf8"));
  await run();
  for (const [name, mesh] of Object.entries({ Prisms: "prism", Simplices: "simplex" })) {
    const { report } = await results(name);
    expectSameSteps(
      report,
      command("solve", file, "--set", `discretization.mesh=${mesh}`, "--out", join(site.folder, mesh)),
    );
  }
});
