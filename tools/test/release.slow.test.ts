// The steps of the release workflow in a fresh clone, against a mock registry. The tarballs hold only a manifest:
// install.slow.test.ts checks the real ones.
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { publicPackages, readManifest } from "../packages.js";
import { tarballName } from "../publish.js";
import { cloneInto, run } from "./fresh-clone.js";

const sandbox = mkdtempSync(join(tmpdir(), "st-release-"));
const clone = join(sandbox, "clone");
const tarballs = join(sandbox, "tarballs");
const folders = () => [...publicPackages(clone).map(({ folder }) => folder), clone];

const published = new Map();
let refused = "@st/core";
const registry = createServer(async (request, response) => {
  const name = decodeURIComponent(request.url!.slice(1));
  const answer = (status, body = {}) => response.writeHead(status).end(JSON.stringify(body));
  if (request.method === "GET") return answer(published.has(name) ? 200 : 404, published.get(name));
  const document = await json(request);
  if (name === refused || published.has(name)) return answer(403);
  published.set(name, document);
  return answer(200);
});

/** Runs npm with the mock as its only registry, and with no credentials but the mock's. */
function npm(...args) {
  const address = `//127.0.0.1:${registry.address().port}/`;
  const settings = join(sandbox, "npmrc");
  writeFileSync(settings, `@st:registry=http:${address}\n${address}:_authToken=mock\nnoproxy=127.0.0.1\n`);
  const unset = ["-u", "NPM_CONFIG_REGISTRY", "-u", "NPM_CONFIG_USERCONFIG"];
  const variables = [`npm_config_registry=http:${address}`, `npm_config_userconfig=${settings}`];
  return run(clone, "env", ...unset, ...variables, "npm", ...args);
}
const release = () => npm("run", "release", "--", tarballs);
const tags = async () => (await run(clone, "git", "tag")).stdout.split("\n");

beforeAll(async () => {
  await once(registry.listen(0, "127.0.0.1"), "listening");
  await cloneInto(clone);
  await run(clone, "git", "config", "user.name", "test");
  await run(clone, "git", "config", "user.email", "test@localhost");
  writeFileSync(join(clone, ".changeset", "trial.md"), '---\n"@st/io": patch\n---\n\nA trial.\n');
  await run(clone, "npm", "run", "changeset", "--", "version");
  expect((await npm("config", "get", "registry")).stdout).toMatch(/^http:\/\/127\.0\.0\.1:/);
});
afterAll(() => {
  registry.close();
  rmSync(sandbox, { recursive: true, force: true });
});

test("nothing is published while a tarball is missing", async () => {
  await expect(release()).rejects.toThrow("npm run tarballs");
  expect(published.size).toBe(0);
});

test("a release that broke off has no tags, and ends when it is run again", async () => {
  mkdirSync(tarballs);
  for (const folder of folders()) {
    cpSync(join(folder, "package.json"), join(sandbox, "package", "package.json"));
    await run(sandbox, "tar", "-czf", join(tarballs, tarballName(readManifest(folder))), "package");
  }
  const manifests = folders().map(readManifest);
  const newTags = manifests.map(({ name, version }) => `${name}@${version}`);

  await expect(release()).rejects.toThrow("403");
  expect(published.size).toBeGreaterThan(0);
  expect((await tags()).filter((tag) => newTags.includes(tag))).toEqual([]);

  refused = "";
  const { stdout } = await release();
  for (const { name, version } of manifests) {
    expect(published.get(name), name).toMatchObject({ access: "public", "dist-tags": { latest: version } });
  }
  expect(await tags()).toEqual(expect.arrayContaining(newTags));
  expect(stdout).toMatch(/New tag: +st-fem@/);
});
