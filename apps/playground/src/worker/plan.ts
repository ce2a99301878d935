// Turns a setup into the runs that it asks for, on those meshes that can run it.
import { createSpace } from "@st/fosls";
import { parseProblem, ProblemError } from "@st/problem";
import { CHOICE_KEYS, type Fault, messageOf, type Setup, type Variant } from "../setup.js";
import { faultOf, type ProblemData, problemOf } from "./problem.js";

/** Which meshes can run a problem. Without time, prisms and simplices are the same, and there is no choice. */
export type Meshes = { readonly kind: "any" | "steady" } | { readonly kind: "prisms"; readonly reason: string };

/** What a setup comes to. With a fault, nothing can run, and the meshes are not known. */
export interface Plan {
  readonly title?: string;
  readonly variants: readonly Variant[];
  readonly meshes?: Meshes;
  readonly fault?: Fault;
}

const MESH_LABELS = new Map([
  ["prism", "Prisms"],
  ["simplex", "Simplices"],
]);

/** A trial on a larger domain would hold up the editor. There the run itself finds out. */
const LARGEST_TRIAL = 3000;

/** A change to the problem file, and the words for it in a label. */
type Change = readonly [words: string, change: string];

function variantOn(mesh: string, set: readonly string[], changes: readonly Change[] = []): Variant {
  return {
    label: [MESH_LABELS.get(mesh) ?? mesh, ...changes.map(([words]) => words)].join(", "),
    mesh,
    set: [...set, `${CHOICE_KEYS.mesh}=${mesh}`, ...changes.map(([, change]) => change)],
  };
}

/** Simplices cannot treat time and space apart, so they do the nearest thing that they can. */
function nearestOnSimplices({ refinement, discretization }: ProblemData): Change[] {
  const changes: Change[] = [];
  if (refinement?.strategy === "directional" || refinement?.strategy === "product") {
    changes.push(["isotropic", `${CHOICE_KEYS.strategy}=isotropic`]);
  }
  const time = discretization?.degree?.time;
  if (time !== undefined) changes.push([`degree ${String(time)}`, `${CHOICE_KEYS.degree}=${String(time)}`]);
  return changes;
}

/** Why a variant on simplices cannot run, if it cannot. */
function obstacleToSimplices(setup: Setup, { set }: Variant): string | undefined {
  try {
    const problem = problemOf(setup, { set: [...set, "initialMesh={timeIntervals: 2}"] });
    const { equation, degree, elements, domain, accuracy } = problem;
    if (accuracy !== undefined) return "error bars need prisms";
    if (domain.cellCount <= LARGEST_TRIAL) createSpace({ equation, degree, elements, mesh: problem.createMesh() });
    return undefined;
  } catch (error) {
    return error instanceof ProblemError ? error.reason : messageOf(error);
  }
}

function choose(setup: Setup): Required<Pick<Plan, "variants" | "meshes">> {
  const { text, choices } = setup;
  const keys = ["degree", "strategy", "maxDofs"] as const;
  const set = keys.filter((key) => choices[key]).map((key) => `${CHOICE_KEYS[key]}=${choices[key]}`);
  const data = parseProblem(text).with(set).data as ProblemData;
  if (data.steady === true)
    return { variants: [{ label: "Steady state", mesh: "prism", set }], meshes: { kind: "steady" } };

  const prisms = variantOn("prism", set);
  const simplices = variantOn("simplex", set, nearestOnSimplices(data));
  const reason = obstacleToSimplices(setup, simplices);
  if (reason !== undefined) return { variants: [prisms], meshes: { kind: "prisms", reason } };
  const asInFile = { ...variantOn(String(data.discretization?.mesh ?? "prism"), set), set };
  const chosen = { both: [prisms, simplices], prism: [prisms], simplex: [simplices] }[choices.mesh];
  return { variants: chosen ?? [asInFile], meshes: { kind: "any" } };
}

/** Checks a setup. A variant that is refused while another can run will give its reason when it is started. */
export function plan(setup: Setup): Plan {
  const errors: unknown[] = [];
  try {
    const { variants, meshes } = choose(setup);
    for (const variant of variants) {
      try {
        return { title: problemOf(setup, variant).title, variants, meshes };
      } catch (error) {
        errors.push(error);
      }
    }
  } catch (error) {
    errors.push(error);
  }
  return { variants: [], fault: faultOf(errors[0]) };
}
