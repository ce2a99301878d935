// A run in words, for the terminal, the report and the playground.
import type { Progress } from "@st/adapt";
import type { Value } from "@st/fosls";
import type { Report } from "@st/problem";

/** What a run does in each stage. */
export const ACTIVITY: Readonly<Record<Progress["stage"], string>> = {
  refine: "refining",
  assemble: "assembling",
  solve: "solving",
  estimate: "estimating",
};

/** What a run is doing, in words. */
export function describeProgress({ index, stage, cells, dofs }: Progress): string {
  return `step ${index}: ${ACTIVITY[stage]}, ${cells} cells${dofs === undefined ? "" : `, ${dofs} dofs`}`;
}

/** Why a run ended, in words. */
export const STOPPED: Readonly<Record<Report["stopped"], string>> = {
  maxDofs: "the next mesh would pass refinement.maxDofs",
  tolerance: "the tolerance is met",
  maxSteps: "refinement.maxSteps is reached",
  maxSeconds: "refinement.maxSeconds is reached",
  precision: "a finer mesh would lose precision to round-off",
  memory: "the next step would need too much memory",
  interrupted: "interrupted",
  done: "done",
  failed: "the next step failed",
};

function formatValue(value: Value): string {
  return Array.isArray(value) ? `[${value.map(formatValue).join(", ")}]` : String(Number(value.toPrecision(7)));
}

/** The lines below the table. */
export function summary({ steps, rate, stopped, probes, steady }: Report): string[] {
  const lines = [stopped === "done" ? "Done." : `Stopped: ${STOPPED[stopped]}.`];
  if (rate !== null) lines.push(`Rate: eta ~ dofs^${(-rate).toFixed(2)} over the last tenfold growth in dofs.`);
  const errors = Object.entries(steps.at(-1)?.errors?.fields ?? {});
  if (errors.length > 0)
    lines.push(`L2 errors: ${errors.map(([name, error]) => `${name} ${error.toExponential(4)}`).join(", ")}.`);
  for (const { point, values } of probes) {
    const quantities = Object.entries(values).map(([name, value]) => `${name} = ${formatValue(value)}`);
    lines.push(
      `At (${[...(steady ? "xyz" : "txyz")].slice(0, point.length).join(", ")}) = (${point.join(", ")}): ${quantities.join(", ")}`,
    );
  }
  return lines;
}
