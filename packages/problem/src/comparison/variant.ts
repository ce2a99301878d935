import { InputError } from "@st/core";
import { nearest, quoted } from "../suggest.js";

/** One way to discretize a problem. */
export interface Variant {
  /** Letters, digits, dots and hyphens, for file names. */
  readonly name: string;
  /** What tables and figures call it. */
  readonly label: string;
  /** Its changes to the problem file, as `ProblemDocument.with` takes them. */
  readonly set: readonly string[];
}

/** The strategy for each word. The paper calls the isotropic one adaptive. */
const STRATEGIES = new Map([
  ["adaptive", "isotropic"],
  ...["uniform", "isotropic", "directional", "product", "auto", "none"].map((word) => [word, word] as const),
]);

const MESH_LABELS = new Map([
  ["prism", "prisms"],
  ["simplex", "simplices"],
]);

/** Keys that may go without the name of their group. */
const GROUPS = {
  discretization: /^(mesh|degree|fields)\b/,
  refinement: /^(strategy|marking|theta|maxDofs|tolerance|maxSteps|maxSeconds)\b/,
};

/** Splits at the commas that stand outside all brackets. */
function parts(text: string): string[] {
  const found = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "," && depth === 0) found.push("");
    else found[found.length - 1] += character;
  }
  return found.map((part) => part.trim());
}

function fullKey(setting: string): string {
  const group = Object.entries(GROUPS).find(([, keys]) => keys.test(setting));
  return group ? `${group[0]}.${setting}` : setting;
}

function parseVariant(text: string): Variant {
  const refuse = (cause: string): InputError => new InputError(`the discretization ${quoted(text)} ${cause}`);
  const all = parts(text).flatMap((part) => (part.includes("=") ? [part] : part.split(/\s*:\s*|\s+/)));
  if (all.includes("")) throw refuse("has an empty part; write it as in prism,uniform,degree=2");
  const words = all.filter((part) => !part.includes("="));
  const strategies = words.filter((word) => STRATEGIES.has(word));
  const meshes = words
    .filter((word) => !STRATEGIES.has(word))
    .map((word) => [...MESH_LABELS].find(([, label]) => label === word)?.[0] ?? word);
  if (meshes.length > 1 || strategies.length > 1) {
    const meant = meshes.map((word) => nearest(word, STRATEGIES.keys())).find(Boolean);
    const hint = meant ? `did you mean ${meant}?` : "give each discretization as an argument of its own";
    throw refuse(`has more than one mesh or more than one strategy; ${hint}`);
  }
  const isLabel = (part: string): boolean => /^label\s*=/.test(part);
  const given = all.findLast(isLabel)?.replace(/^label\s*=\s*/, "");
  const settings = all.filter((part) => part.includes("=") && !isLabel(part));
  const name = (given || [...meshes, ...strategies, ...settings].join("-")).replace(/[^\p{L}\p{N}.]+/gu, "-");
  return {
    name:
      [...name]
        .slice(0, 50)
        .join("")
        .replace(/^[-.]+|[-.]+$/g, "") || "run",
    label: given || [...meshes.map((mesh) => MESH_LABELS.get(mesh) ?? mesh), ...strategies, ...settings].join(", "),
    set: [
      ...meshes.map((mesh) => `mesh=${mesh}`),
      ...strategies.map((word) => `strategy=${STRATEGIES.get(word)}`),
      ...settings,
    ].map(fullKey),
  };
}

/**
 * Reads discretizations such as `prism,uniform,degree=2`: a mesh, a strategy and `key=value` for any key of the problem
 * file, each optional, and `label=text`. Their names are made to differ.
 */
export function parseVariants(texts: readonly string[]): Variant[] {
  const taken = new Set<string>();
  return texts.map(parseVariant).map((variant) => {
    let { name } = variant;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${variant.name}-${copy}`;
    taken.add(name.toLowerCase());
    return { ...variant, name };
  });
}

/** The paper's four discretizations, and directional refinement. */
export const standardVariants: readonly Variant[] = parseVariants([
  "simplex,uniform",
  "simplex,adaptive",
  "prism,uniform",
  "prism,adaptive",
  "prism,directional",
]);
