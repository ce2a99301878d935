import { slug } from "github-slugger";
import { defineConfig } from "vitepress";
import { readManifest, root } from "../../packages.js";
import { formulas, phoneTables, playgroundButtons, siteLinks } from "../markdown.js";
import { navigation, pagePaths, readPage } from "../pages.js";
import { playgroundLinks } from "../playground-links.js";
import { stagedPath, stageFolder } from "../stage.js";

const paths = pagePaths();
const links = await playgroundLinks(paths.map(readPage));

const sidebar = navigation().map(({ name, pages }) => ({
  text: name,
  collapsed: false,
  items: pages.map(({ text, path }) => ({ text, link: `/${stagedPath(path)}` })),
}));

export default defineConfig({
  title: "st",
  description: readManifest(root).description,
  srcDir: stageFolder,
  cacheDir: "dist/cache",
  transformHead: ({ siteData }) => [["link", { rel: "icon", href: `${siteData.base}icon.svg` }]],
  markdown: {
    // The pages are plain Markdown, so braces and angle brackets in them are text.
    html: false,
    attrs: { disable: true },
    // Headings get the ids that GitHub gives them, so links work in both places.
    anchor: { slugify: slug },
    config(markdown) {
      markdown.use(formulas).use(siteLinks, paths).use(playgroundButtons, links).use(phoneTables);
    },
  },
  themeConfig: {
    logo: { src: "/icon.svg", alt: "" },
    nav: [
      { text: "Getting started", link: "/docs/getting-started" },
      { text: "API reference", link: "/api/index.html", target: "_self" },
      { text: "Playground", link: "/playground/index.html", target: "_self" },
    ],
    sidebar,
    outline: [2, 3],
    search: {
      provider: "local",
      options: {
        detailedView: true,
        _render: (source, env, markdown) => markdown.render(source, { ...env, forSearch: true }),
      },
    },
  },
  vite: { build: { chunkSizeWarningLimit: 1500 } },
});
