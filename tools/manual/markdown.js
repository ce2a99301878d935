// Plugins for markdown-it, with which Markdown that is written for GitHub becomes a page of the site.
import { posix } from "node:path";
import katexPlugin from "@vscode/markdown-it-katex";
import katex from "katex";
import { resolveLink } from "./pages.js";
import { attachmentPath, originalPath, stagedPath } from "./stage.js";

/** A table with a cell of more characters than this is too wide for a phone. */
const WORDY_CELL = 40;

/** Formulas between dollar signs. One that KaTeX cannot read fails the build. */
export function formulas(markdown) {
  markdown.use(katexPlugin.default);
  const { rules } = markdown.renderer;
  // Without v-pre, Vue would take the braces of TeX for a template.
  rules.math_inline = (tokens, k) => `<span v-pre>${katex.renderToString(tokens[k].content)}</span>`;
  rules.math_block = (tokens, k) =>
    `<div v-pre class="formula" tabindex="0">${katex.renderToString(tokens[k].content, { displayMode: true })}</div>`;
}

/** Points each link and picture to the place of its file in the site. */
export function siteLinks(markdown, pagePaths) {
  markdown.core.ruler.push("site-links", ({ tokens, env }) => {
    for (const token of tokens.flatMap(({ children }) => children ?? [])) {
      const attribute = { link_open: "href", image: "src" }[token.type];
      const url = attribute && token.attrGet(attribute);
      const link = url && !url.startsWith("#") && resolveLink(originalPath(env.relativePath), url);
      if (!link) continue;
      const path = pagePaths.includes(link.target) ? stagedPath(link.target) : attachmentPath(link.target);
      token.attrSet(attribute, `/${path}${link.id ? `#${link.id}` : ""}`);
    }
  });
}

/** Puts "Open in the playground" under each problem that has a link. */
export function playgroundButtons(markdown, links) {
  const { fence } = markdown.renderer.rules;
  markdown.renderer.rules.fence = (tokens, k, options, env, renderer) => {
    const code = fence(tokens, k, options, env, renderer);
    const link = links.get(tokens[k].content);
    if (!link || env.forSearch) return code;
    const toRoot = posix.relative(posix.dirname(env.relativePath), ".") || ".";
    // A target keeps VitePress's router from looking for the playground among its own pages.
    return `${code}<p class="to-playground"><a href="${toRoot}/${link}" target="_self">Open in the playground</a></p>`;
  };
}

/** Marks the tables that hold sentences, and labels each cell by its column. A phone shows their rows as cards. */
export function phoneTables(markdown) {
  markdown.core.ruler.push("phone-tables", ({ tokens }) => {
    let table, titles, column;
    for (const [k, token] of tokens.entries()) {
      if (token.type === "table_open") [table, titles] = [token, []];
      if (token.type === "tr_open") column = 0;
      if (token.type !== "th_open" && token.type !== "td_open") continue;
      const text = tokens[k + 1].children.map(({ content }) => content).join("");
      if (token.type === "th_open") titles.push(text);
      else if (titles.length > 2) token.attrSet("data-title", titles[column++]);
      if (text.length > WORDY_CELL) table.attrSet("class", "wordy");
    }
  });
  markdown.renderer.rules.table_open = (tokens, k, options, env, renderer) => {
    // The keyboard can scroll a table only if it takes the focus.
    tokens[k].attrSet("tabindex", "0");
    return renderer.renderToken(tokens, k, options);
  };
}
