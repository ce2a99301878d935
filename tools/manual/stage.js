// The pages lie all over the repository, where GitHub shows them. VitePress wants them in one folder, so they are copied.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "../packages.js";

/** The folder that VitePress reads. */
export const stageFolder = join(root, "tools", "manual", "dist", "pages");

/** The place of a page among the copies. A folder's README becomes its index. */
export function stagedPath(pagePath) {
  return pagePath.replace(/README\.md$/, "index.md");
}

/** Undoes {@link stagedPath}. */
export function originalPath(staged) {
  return staged.replace(/index\.md$/, "README.md");
}

export function isPicture(path) {
  return /\.(svg|png)$/.test(path);
}

/** The place in the site of a linked file that is no page. Source files get an ending that browsers show as text. */
export function attachmentPath(path) {
  return isPicture(path) ? path : `${path}.txt`;
}

/** Copies the pages and the files that they link to. VitePress serves the folder `public` as it stands. */
export function stage(pages) {
  const copy = (from, to) => cpSync(join(root, from), join(stageFolder, to));
  rmSync(stageFolder, { recursive: true, force: true });
  for (const { path } of pages) copy(path, stagedPath(path));

  const attachments = new Set(pages.flatMap(({ links }) => links.map(({ target }) => target)));
  for (const { path } of pages) attachments.delete(path);
  for (const path of attachments) copy(path, join("public", attachmentPath(path)));
  copy("apps/playground/src/icon.svg", "public/icon.svg");
}
