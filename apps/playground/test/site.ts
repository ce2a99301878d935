// Builds the playground, serves it from a subfolder on localhost, and opens it in Debian's Chromium.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
const configFile = join(root, "apps/playground/vite.config.js");

/** Without a graphics card, which nothing here may need. */
export function openBrowser() {
  const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-3d-apis"], timeout: 300_000 });
}

export async function openSite() {
  const folder = mkdtempSync(join(tmpdir(), "st-playground-"));
  const vite = join(root, "node_modules/vite/bin/vite.js");
  const env = { ...process.env, NODE_ENV: "production" };
  execFileSync(
    process.execPath,
    [vite, "build", "--emptyOutDir", "--config", configFile, "--outDir", join(folder, "site/any/folder")],
    {
      env,
    },
  );
  const server = await preview({
    configFile: false,
    root: folder,
    appType: "mpa",
    build: { outDir: "site" },
    preview: { host: "127.0.0.1", port: 0 },
  });
  const url = `${server.resolvedUrls!.local[0]}any/folder/`;
  const browser = await openBrowser();
  async function close() {
    await browser.close();
    await server.close();
    rmSync(folder, { recursive: true });
  }
  return { url, browser, folder, close };
}
