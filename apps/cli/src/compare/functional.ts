// Values of eta can be compared only if they come from one functional, but `weights: auto` chooses by the kind of mesh.
import { parseVariants, type Run, type Variant } from "@st/problem";
import { standardVariants } from "@st/problem/internal";

/** The part of a problem's data that decides its functional. */
interface Chosen {
  readonly weights?: unknown;
  readonly discretization?: { readonly mesh?: unknown };
}

/** The value that a variant gives a key, if any. */
function valueOf({ set }: Variant, key: string): string | undefined {
  const change = set.findLast((text) => text.split("=")[0].trim() === key);
  return change?.slice(change.indexOf("=") + 1).trim();
}

function isWord(value: unknown, word: string): boolean {
  return String(value).trim().toLowerCase() === word;
}

/** The variants to compare if the user names none. Without time, all meshes are alike and there is only one direction. */
export function usualVariants(data: unknown): readonly Variant[] {
  const isSteady = isWord(String((data as { steady?: unknown } | undefined)?.steady), "true");
  return isSteady ? parseVariants(["uniform", "adaptive"]) : standardVariants;
}

/** The variants in the order in which to run them. Prisms come last: they suit every functional that other meshes choose. */
export function runningOrder(variants: readonly Variant[], data: unknown): Variant[] {
  const inFile = (data as Chosen | undefined)?.discretization?.mesh ?? "prism";
  const isPrism = (variant: Variant): boolean => isWord(valueOf(variant, "discretization.mesh") ?? inFile, "prism");
  return [...variants.filter((variant) => !isPrism(variant)), ...variants.filter(isPrism)];
}

/** The change that gives a further run the functional which the first of these chose, if the file leaves it open. */
export function sameFunctional(earlier: readonly Run[], data: unknown): string[] {
  if (!isWord((data as Chosen | undefined)?.weights ?? "auto", "auto")) return [];
  const first = earlier.find((run) => run.weights && valueOf(run, "weights") === undefined);
  return first ? [`weights=${first.weights}`] : [];
}

/** The one functional of all runs that name theirs, if there is such. */
export function commonFunctional(runs: readonly Run[]): string | undefined {
  const names = new Set(runs.flatMap(({ weights }) => weights ?? []));
  return names.size === 1 ? [...names][0] : undefined;
}

/** A sentence that names the functional of the runs; none if their equation has no choice. */
export function functionalNote(runs: readonly Run[]): string[] {
  const common = commonFunctional(runs);
  if (common) return [`All runs use one functional, weights: ${common}.`];
  const named = runs.flatMap(({ label, weights }) => (weights ? `${weights} for ${label}` : []));
  return named.length > 0 ? [`The weights differ, so the values of eta cannot be compared: ${named.join("; ")}.`] : [];
}
