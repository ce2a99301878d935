// Lists what programs and scripts can rely on in a built checkout: exports, flags and the keys of JSON output.
import { execFileSync } from "node:child_process";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { publicPackages } from "../packages.js";

/** The folder of the problem files that each release solves. */
export const problems = fileURLToPath(new URL("problems", import.meta.url));

/** Runs the command of a checkout in the folder of the problems, and returns its standard output. */
export function st(checkout, ...args) {
  const program = join(checkout, "apps", "cli", "bin", "st.js");
  return execFileSync(process.execPath, [program, ...args], { cwd: problems, encoding: "utf8" });
}

/** The source file of each entry point that is not internal. */
function entryPoints(checkout) {
  return publicPackages(checkout).flatMap(({ folder, manifest }) =>
    Object.entries(manifest.exports)
      .filter(([subpath, target]) => !subpath.endsWith("/internal") && target["@st/source"])
      .map(([subpath, target]) => ({
        specifier: manifest.name + subpath.slice(1),
        file: join(folder, target["@st/source"]),
      })),
  );
}

/** The public properties that we declare on a class or another type. */
function membersOf(checker, symbol, checkout) {
  const isOursAndPublic = (declaration) =>
    !relative(checkout, declaration.getSourceFile().fileName).includes("node_modules") &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  return checker
    .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
    .filter(({ name, declarations }) => !name.startsWith("#") && declarations?.some(isOursAndPublic))
    .map(({ name }) => name);
}

/** For each entry point, its exports: `name` for a value, `type Name` for a type, and `Name.member` for its members. */
export function listExports(checkout) {
  const entries = entryPoints(checkout);
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, customConditions: ["@st/source"], lib: ["lib.es5.d.ts"], types: [] },
  );
  const checker = program.getTypeChecker();
  const namesOf = (exported) => {
    const { name } = exported;
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const isTypeOnly = exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    const value = symbol.flags & ts.SymbolFlags.Value && !isTypeOnly ? [name] : [];
    if (!(symbol.flags & ts.SymbolFlags.Type)) return value;
    return [...value, `type ${name}`, ...membersOf(checker, symbol, checkout).map((member) => `${name}.${member}`)];
  };
  return Object.fromEntries(
    entries.map(({ specifier, file }) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(file));
      return [specifier, checker.getExportsOfModule(module).flatMap(namesOf)];
    }),
  );
}

/** For each command, the flags in its help. */
export function listFlags(checkout) {
  const flagsIn = (help) => [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap((match) => match.slice(1));
  const overview = st(checkout, "--help");
  const commands = [
    ...overview
      .split("Commands:")[1]
      .split("\n\n")[0]
      .matchAll(/^ {2}(\w+)/gm),
  ]
    .map(([, name]) => name)
    .filter((name) => name !== "help");
  const helps = [["st", overview], ...commands.map((name) => [`st ${name}`, st(checkout, name, "--help")])];
  return Object.fromEntries(helps.map(([name, help]) => [name, flagsIn(help).filter(Boolean)]));
}

/** The path to each value in JSON data, as in `steps[].seconds.solve`. Notes and warnings may come and go. */
export function keysOf(data, path = "") {
  if (typeof data !== "object" || data === null) return [path];
  const paths = Array.isArray(data)
    ? data.flatMap((item) => keysOf(item, `${path}[]`))
    : Object.entries(data).flatMap(([key, value]) => keysOf(value, path ? `${path}.${key}` : key));
  return [...new Set([path, ...paths])].filter((found) => found && !/notes\[|warnings/.test(found));
}

/** For each command that prints JSON, the keys of an example. */
export function listJsonKeys(checkout) {
  const examples = [
    ["solve", "dirichlet.yaml"],
    ["compare", "dirichlet.yaml", "--max-dofs", "60"],
    ["inspect", "plate.msh"],
  ];
  return Object.fromEntries(
    examples.map(([command, ...args]) => [
      `st ${command} --json`,
      keysOf(JSON.parse(st(checkout, command, ...args, "--json", "--quiet"))),
    ]),
  );
}

/** Problem files that a release misread, and that are now refused: the message, and the change that it asks for. */
export const MISREAD = { switched: { message: "T could be the temperature", change: "parameters.T=t" } };
