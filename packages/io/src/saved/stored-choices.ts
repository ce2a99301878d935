import type { Degree } from "@st/core";
import type { Space } from "@st/fosls";
import { tablesOf } from "@st/fosls/internal";
import { demand, type Unpacked } from "./container.js";

/** What a run chose where its problem left the choice open. With these, building its space again needs no default. */
export interface RunChoices {
  /** The nodes in time of the first mesh. Absent in version 1, and if the mesh does not tell them. */
  readonly timeNodes?: readonly number[];
  /** The degree of the equation's default elements. Absent in version 1. */
  readonly degree?: Degree;
  /** The option of `createSpace`. */
  readonly aimsAtValues: boolean;
  /** Whether the functional enforces a balance law, as `weights: conservative` does. */
  readonly conservative: boolean;
}

/** The choices behind a space, as plain data. */
export function choicesOf(space: Space): RunChoices {
  const { degree, cylinder, residuals } = tablesOf(space).formulation;
  const { timeNodes } = space.mesh;
  return {
    ...(timeNodes && { timeNodes: Array.from(timeNodes) }),
    degree,
    aimsAtValues: cylinder.aimsAtValues ?? false,
    conservative: residuals.some(({ balance, localWeights }) => balance && localWeights),
  };
}

/** Checks and reads the choices of a file. Version 1 has none, and knew neither of the two flags. */
export function loadChoices({ version, header }: Unpacked): RunChoices {
  if (version === 1) return { aimsAtValues: false, conservative: false };
  const { timeNodes, degree, aimsAtValues, conservative } = (header.choices ?? {}) as Partial<RunChoices>;
  demand(typeof aimsAtValues === "boolean" && typeof conservative === "boolean", "its choices are incomplete");
  demand(Number.isInteger(degree?.time) && Number.isInteger(degree?.space), "it has no degrees");
  demand(
    timeNodes === undefined || (Array.isArray(timeNodes) && timeNodes.every(Number.isFinite)),
    "its nodes in time are no numbers",
  );
  return { timeNodes, degree, aimsAtValues, conservative };
}
