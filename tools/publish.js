// Publishes the tarballs of `npm run tarballs`.
//
// `changeset publish` would pack every package anew, with pnpm. These are the files that the tests install instead.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { publicPackages, readManifest, root } from "./packages.js";
import { environment, run } from "./workspace.js";

/** The version that the packages have until Changesets gives them their first. */
const UNRELEASED = "0.0.0";

/** The name that npm and pnpm give to the tarball of a package. */
export function tarballName({ name, version }) {
  return `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
}

function isPublished({ name, version }) {
  const options = { cwd: root, env: environment, encoding: "utf8" };
  const args = ["view", `${name}@${version}`, "version", "--json", "--loglevel=error"];
  const { status, stdout, stderr } = spawnSync("npm", args, options);
  if (status === 0) return stdout.trim() !== "";
  if (/\bE404\b/.test(stderr)) return false;
  throw new Error(`The registry did not say whether it has ${name}@${version}.\n${stderr}`);
}

/** Publishes what the registry lacks, so a release that broke off can be run again. */
export function publish(folder) {
  const manifests = [...publicPackages().map(({ manifest }) => manifest), readManifest(root)];
  if (manifests.some(({ version }) => version === UNRELEASED)) {
    throw new Error("There is no version to publish yet. Run `npm run changeset -- version` first.");
  }
  const missing = manifests.map(tarballName).filter((name) => !existsSync(join(folder, name)));
  if (missing.length > 0) throw new Error(`${folder} lacks ${missing.join(", ")}. Run \`npm run tarballs\` first.`);

  for (const manifest of manifests.filter((manifest) => !isPublished(manifest))) {
    run("npm", ["publish", join(folder, tarballName(manifest)), "--access=public", "--loglevel=warn"]);
  }
}
