// The report of `st solve --out`, opened as a file. It shares the playground's viewer, and so its browser.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { openBrowser, root } from "./site.js";

const MARKUP = "</script><img src=x>";
/** u = t + x in a box, so every picture is known. */
const BODY = {
  title: MARKUP,
  domain: {
    box: [
      [0, 2],
      [0, 1],
      [0, 1],
    ],
  },
  initial: "x",
  source: 1,
  boundary: { default: { dirichlet: "t + x" } },
  refinement: { strategy: "none" },
  probes: [[0.5, 1, 0.5, 0.5]],
};

const folder = mkdtempSync(join(tmpdir(), "st-report-"));
const url = pathToFileURL(join(folder, "alone.html")).href;
let browser, page;
let requests: string[], mishaps: string[];

beforeAll(async () => {
  const command = [join(root, "apps/cli/bin/st.js"), "solve", "-", "--quiet", "--out", join(folder, "out")];
  execFileSync(process.execPath, command, { input: JSON.stringify(BODY) });
  copyFileSync(join(folder, "out/report.html"), join(folder, "alone.html"));
  browser = await openBrowser();
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

afterEach(async () => {
  await page.close();
  expect(requests.filter((request) => !request.startsWith("data:"))).toEqual([url]);
  expect(mishaps).toEqual([]);
});

async function open(options = {}) {
  page = await browser.newPage(options);
  page.setDefaultTimeout(120_000);
  [requests, mishaps] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => mishaps.push(String(error)));
  page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
  await page.goto(url);
}

const view = () => page.getByRole("application");
const caption = () => page.locator(".st-screen figcaption").textContent();

/** The picture after the next frame: how many pixels the body covers, and how green they are on average. */
function look() {
  return view()
    .locator("canvas")
    .evaluate(async (canvas) => {
      await new Promise(requestAnimationFrame);
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let [covered, green] = [0, 0];
      for (let k = 0; k < data.length; k += 4) {
        covered += Number(data[k + 3] > 0);
        green += data[k + 1];
      }
      return { covered, green: green / covered };
    });
}

test("a body turns under the mouse, and a cut takes a part of it away", async () => {
  await open();
  await view().scrollIntoViewIfNeeded();
  const first = await look();
  expect(first.covered).toBeGreaterThan(50_000);
  const { x, y, width, height } = await view().boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 - 110, y + height / 2, { steps: 3 });
  await page.mouse.up();
  // Seen from its end, the box is smaller.
  expect((await look()).covered).toBeLessThan(0.9 * first.covered);
  await page.keyboard.press("Home");
  expect(await look()).toEqual(first);
  await page.getByRole("combobox", { name: "Cut" }).selectOption("across x");
  expect(await caption()).toBe("u at t = 1, cut at x = 1");
  expect((await look()).covered).toBeLessThan(0.7 * first.covered);
});

test("a finger turns the body on a narrow screen, where nothing is wider than the page", async () => {
  await open({ viewport: { width: 360, height: 700 }, hasTouch: true });
  await view().scrollIntoViewIfNeeded();
  const first = await look();
  const { y, height } = await view().boundingBox();
  const session = await page.context().newCDPSession(page);
  const touch = (type, x?) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: x ? [{ x, y: y + height / 2 }] : [] });
  await touch("touchStart", 240);
  for (const x of [210, 170, 130]) await touch("touchMove", x);
  await touch("touchEnd");
  await expect.poll(async () => (await look()).covered, { timeout: 60_000 }).toBeLessThan(0.9 * first.covered);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});

test("Play warms the body up in one scale, and a scale of its own makes each time look alike", async () => {
  await open();
  const ends = async () =>
    Promise.all([0, 1].map(async (k) => Number(await page.getByRole("spinbutton").nth(k).inputValue())));
  await page.getByRole("slider", { name: "Time" }).press("Home");
  const cold = await look();
  expect([await caption(), await ends()]).toEqual(["u at t = 0", [expect.closeTo(0, 3), 3]]);
  await page.getByRole("button", { name: "Play" }).click();
  await expect.poll(caption, { timeout: 120_000 }).toBe("u at t = 1");
  expect(await ends()).toEqual([expect.closeTo(0, 3), 3]);
  expect((await look()).green).toBeGreaterThan(cold.green + 30);

  await page.getByRole("combobox", { name: "Scale" }).selectOption("this time");
  expect(await ends()).toEqual([1, 3]);
  const late = await look();
  await page.getByRole("slider", { name: "Time" }).press("Home");
  expect((await look()).green).toBeCloseTo(late.green, 0);

  const upper = page.getByRole("spinbutton", { name: "Upper end of the scale" });
  await upper.fill("20");
  await upper.press("Enter");
  expect((await look()).green).toBeLessThan(cold.green / 2);
});

test("without scripts the page still has its table and a picture of the body", async () => {
  await open({ javaScriptEnabled: false });
  expect(await page.getByRole("heading", { level: 1 }).textContent()).toBe(MARKUP);
  expect(await page.getByRole("group", { name: "Probes" }).getByRole("cell").allTextContents()).toEqual([
    "1.5",
    "−1",
    "0",
    "0",
  ]);
  const still = page.getByRole("img", { name: "u at t = 1" });
  expect(await still.locator("text").allTextContents()).toEqual(expect.arrayContaining(["x", "y", "z"]));
  expect(await still.locator("image").isVisible()).toBe(true);
});
