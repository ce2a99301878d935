// Gives every project the nx targets `test`, `lint` and `typecheck`. `nx show project NAME` prints the result.
import { listPackages, sourceInputs, testInputs } from "./inputs.js";

const inWorkspace = (pattern) => `{workspaceRoot}/${pattern}`;
const wholeFolder = (folder) => inWorkspace(`${folder}/**/*`);
const namesOf = (packages) => packages.map(({ manifest }) => manifest.name);

/** A cached command, which runs in the workspace's root. */
function target(command, inputs, dependsOn = []) {
  return { command, cache: true, inputs, outputs: [], dependsOn };
}

/** What makes up some packages. nx.json defines `source`, and a package's manifest may add to it. */
function sourceOf(packages) {
  return { input: "source", projects: namesOf(packages) };
}

/** The task `name` of each package that has such a script. */
function tasksOf(packages, name) {
  const projects = namesOf(packages.filter(({ manifest }) => manifest.scripts?.[name]));
  return projects.length > 0 ? [{ projects, target: name }] : [];
}

/** The part of `npm test` that lies in some folders. */
function quickTestsIn(...folders) {
  return `vitest run --project=quick --passWithNoTests ${folders.map((folder) => `${folder}/`).join(" ")}`;
}

function packageTargets(project, packages) {
  const { folder } = project;
  const tested = testInputs(project, packages);
  const checked = sourceInputs(project, packages);
  const testReads = [
    "testSettings",
    "{projectRoot}/test/**/*",
    "!{projectRoot}/**/*.slow.test.ts",
    sourceOf(tested.packages),
    ...tested.files.map(inWorkspace),
    ...tested.folders.map(wholeFolder),
  ];
  const beforeTests = [...tasksOf(tested.packages, "generate"), ...(tested.build ? ["build"] : [])];
  return {
    test: target(quickTestsIn(folder), testReads, beforeTests),
    lint: target(`eslint ${folder} && prettier --check ${folder}`, ["lintSettings", "{projectRoot}/**/*"]),
    typecheck: target(
      `tsc -p ${folder} --noEmit --noCheck false --customConditions @st/source`,
      ["typeSettings", sourceOf(checked)],
      tasksOf(checked, "generate"),
    ),
  };
}

/** The umbrella st-fem owns all that lies outside the packages. Its tests check the whole workspace, as built. */
function umbrellaTargets(packages) {
  const lint = 'eslint . --ignore-pattern packages/ --ignore-pattern apps/ && prettier --check . "!packages" "!apps"';
  const published = packages.filter(({ manifest }) => !manifest.private);
  return {
    test: target(quickTestsIn("tools", "examples"), ["testSettings", inWorkspace("**/*")], tasksOf(published, "build")),
    lint: target(lint, ["lintSettings", "{projectRoot}/**/*"]),
    typecheck: target("tsc -p .", ["typeSettings", sourceOf(packages)], tasksOf(packages, "generate")),
  };
}

/** The targets of every project, by its folder. */
export function projects() {
  const packages = listPackages();
  const entries = packages.map((project) => [project.folder, { targets: packageTargets(project, packages) }]);
  return { ".": { targets: umbrellaTargets(packages) }, ...Object.fromEntries(entries) };
}

export const createNodes = ["pnpm-workspace.yaml", ([file]) => [[file, { projects: projects() }]]];
