import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, deadLinks, navigation, pagePaths, readPage } from "../manual/pages.js";
import { root } from "../packages.js";

const pages = pagePaths().map(readPage);
const paths = pages.map(({ path }) => path);

test("every link leads to a file, and to a heading in it if it names one", () => {
  expect(pages.flatMap(({ links }) => links).length).toBeGreaterThan(pages.length);
  expect(deadLinks(pages)).toEqual([]);
});

test("a link to a missing file, to a folder or to a missing heading is dead", () => {
  const links = [
    { target: "README.md", id: "there" },
    { target: "README.md", id: "gone" },
    { target: "docs/gone.md" },
    { target: "docs" },
  ];
  expect(deadLinks([{ path: "README.md", ids: ["there"], links }])).toEqual([
    "README.md links to README.md#gone",
    "README.md links to docs/gone.md",
    "README.md links to docs",
  ]);
});

test("every page under docs is in the navigation", () => {
  const listed = navigation().flatMap((group) => group.pages.map(({ path }) => path));
  expect(paths.filter((path) => path.startsWith("docs/") && !listed.includes(path))).toEqual([]);
});

test("every package has a README", () => {
  const folders = ["packages", "apps"].flatMap((parent) =>
    readdirSync(join(root, parent)).map((name) => `${parent}/${name}`),
  );
  expect(folders.filter((folder) => !paths.includes(`${folder}/README.md`))).toEqual([]);
});

test("a problem gets a link to the playground unless it needs a plugin", () => {
  const problemsOf = (page) => blocksOf(page, "yaml").filter((text) => /^domain:/m.test(text));
  const withoutPlugins = pages.filter(({ path }) => !path.startsWith("docs/how-to/"));
  // The links are made with the built packages. In this process, Node would be sent to their TypeScript source.
  const program = `
    import { pagePaths, readPage } from "./tools/manual/pages.js";
    import { playgroundLinks } from "./tools/manual/playground-links.js";
    const links = await playgroundLinks(pagePaths().map(readPage));
    console.log(JSON.stringify([...links.keys()]));`;
  const linked = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    cwd: root,
    encoding: "utf8",
  });
  expect(new Set(JSON.parse(linked))).toEqual(new Set(withoutPlugins.flatMap(problemsOf)));
});
