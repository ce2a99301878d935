import { requireKind } from "./arguments.js";
import { quoted, suggestion } from "./suggest.js";

/** Our keys, with the words in lower case that other programs and books use for them. */
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  degree: ["order", "p", "k"],
  endTime: ["t", "tend", "tmax", "finaltime", "duration"],
  timeIntervals: ["nt", "steps", "timesteps"],
  diffusion: ["conductivity", "kappa", "k", "alpha"],
  convection: ["velocity", "advection"],
  source: ["f", "rhs", "force", "load"],
  initial: ["u0", "ic"],
  boundary: ["bc", "bcs"],
  viscosity: ["nu", "mu"],
  density: ["rho"],
  speed: ["c"],
};

/** The end of a message on an unknown key: the known one that it most likely means, or else all of them. */
export function keySuggestion(key: string, known: readonly string[], plural: string): string {
  const meant = known.find((name) => Object.hasOwn(SYNONYMS, name) && SYNONYMS[name].includes(key.toLowerCase()));
  return meant === undefined ? suggestion(key, known, plural) : `did you mean ${quoted(meant)}?`;
}

/** Each option of a type. The compiler checks that such a list is complete. */
export type OptionNames<Options> = Readonly<Record<keyof Options, true>>;

/** A call in a loop should not fill the screen. */
const warned = new Set<string>();

function warnOnce(message: string): void {
  if (!warned.has(message)) console.warn(`st: warning: ${message}`);
  warned.add(message);
}

/**
 * Warns on the console about each option that `owner` does not have. That is no error, since programs pass on objects
 * that also hold the options of other functions.
 */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options | undefined,
  known: NoInfer<OptionNames<Options>>,
): void {
  if (options === undefined || options === null) return;
  requireKind(owner, "its options", options, !(options instanceof Promise));
  const names = Object.keys(known);
  if (typeof options !== "object" || Array.isArray(options))
    return warnOnce(`${owner} takes its options as an object, with any of the keys ${names.join(", ")}`);
  for (const [key, value] of Object.entries(options)) {
    if (Object.hasOwn(known, key) || value === undefined) continue;
    warnOnce(`${owner} ignores the unknown option ${quoted(key)}; ${keySuggestion(key, names, "options")}`);
  }
}

/** Those of the options that another function has too, for passing them on. */
export function pickOptions<Options extends object>(options: NoInfer<Options>, known: OptionNames<Options>): Options {
  const given = Object.keys(known).filter((key) => key in options);
  return Object.fromEntries(given.map((key) => [key, options[key as keyof Options]])) as Options;
}

/** The names of options, less one. */
export function withoutOption<Names extends object, Name extends keyof Names>(
  names: Names,
  name: Name,
): Omit<Names, Name> {
  return Object.fromEntries(Object.entries(names).filter(([key]) => key !== name)) as Omit<Names, Name>;
}
