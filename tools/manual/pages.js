// The pages of the manual. Their order is that of the table in the README, so the two cannot drift apart.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import GithubSlugger from "github-slugger";
import MarkdownIt from "markdown-it";
import { root } from "../packages.js";

const markdown = new MarkdownIt();

/** Every Markdown file of the manual, by its path from the root. */
export function pagePaths() {
  const docs = readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name.replaceAll("\\", "/")}`);
  const readmes = ["packages", "apps"].flatMap((parent) =>
    readdirSync(join(root, parent)).map((name) => `${parent}/${name}/README.md`),
  );
  return ["README.md", ...docs, ...readmes].filter((path) => path.endsWith(".md") && existsSync(join(root, path)));
}

/** Where a link on a page leads: a path from the root, and perhaps a heading's id. Nothing for a link to another site. */
export function resolveLink(pagePath, url) {
  if (/^[a-z]+:/.test(url)) return undefined;
  const [file, id] = decodeURI(url).split("#");
  return { target: file ? posix.join(posix.dirname(pagePath), file) : pagePath, id };
}

function textOf({ children }) {
  return children.map(({ content }) => content).join("");
}

/** A page's links and blocks of code, and the ids that GitHub gives its headings. */
export function readPage(path) {
  const tokens = markdown.parse(readFileSync(join(root, path), "utf8"), {});
  const slugger = new GithubSlugger();
  const headings = tokens.filter((_, k) => tokens[k - 1]?.type === "heading_open");
  const urls = tokens
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? []);
  const fences = tokens.filter(({ type }) => type === "fence");
  return {
    path,
    ids: headings.map((heading) => slugger.slug(textOf(heading))),
    links: urls.flatMap((url) => resolveLink(path, url) ?? []),
    blocks: fences.map(({ info, content }) => ({ language: info, content })),
  };
}

/** The contents of a page's blocks of code in one language. */
export function blocksOf({ blocks }, language) {
  return blocks.filter((block) => block.language === language).map(({ content }) => content);
}

/** A line for each link that leads to no file, or to no heading in it. */
export function deadLinks(pages) {
  const idsByPage = new Map(pages.map(({ path, ids }) => [path, ids]));
  function isDead({ target, id }) {
    const isFile = statSync(join(root, target), { throwIfNoEntry: false })?.isFile();
    return !isFile || (id !== undefined && !idsByPage.get(target)?.includes(id));
  }
  return pages.flatMap(({ path, links }) =>
    links.filter(isDead).map(({ target, id }) => `${path} links to ${target}${id ? `#${id}` : ""}`),
  );
}

/** The groups of the navigation: each row of the README's table of pages, with the pages that it links to. */
export function navigation() {
  const lines = readFileSync(join(root, "README.md"), "utf8").split("\n");
  return lines
    .filter((line) => line.startsWith("|") && line.includes("](docs/"))
    .map((line) => ({
      name: line.split("|")[1].trim(),
      pages: [...line.matchAll(/\[([^\]]+)\]\((docs\/[^)]+)\)/g)].map(([, text, path]) => ({ text, path })),
    }));
}
