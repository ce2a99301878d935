import type { Curve } from "@st/plot";
import type { Report } from "@st/problem";

/** Below this share of eta, the oscillation is not worth a curve. */
const NEGLIGIBLE = 1e-6;

/** The numbers of the colours of the curves that every figure of convergence draws alike. */
export const LOOKS = { prism: 0, simplex: 1, oscillation: 5, errorBar: 6 } as const;

/**
 * The convergence of a run: its estimator, and whichever it has of error bars, the true error and oscillation. The
 * estimator and the true error have the colour of the kind of mesh.
 */
export function convergenceCurves({ steps, rate }: Report, meshName: string): Curve[] {
  const look = meshName === "simplex" ? LOOKS.simplex : LOOKS.prism;
  const curveOf = (value: (step: Report["steps"][number]) => number | undefined): Curve["steps"] =>
    steps
      .map((step) => ({ dofs: step.dofs, eta: value(step) ?? 0 }))
      .filter(({ eta }) => eta > 0 && Number.isFinite(eta));
  const bars = curveOf(({ accuracy }) => accuracy);
  const others: Curve[] = [
    { label: "largest error bar over its scale", steps: bars, look: LOOKS.errorBar },
    { label: "true error", steps: curveOf(({ errors }) => errors?.total), look, dashed: true },
    {
      label: "oscillation of the boundary data",
      steps: curveOf(({ eta, oscillation }) => (oscillation > NEGLIGIBLE * eta ? oscillation : 0)),
      look: LOOKS.oscillation,
      dashed: true,
    },
  ];
  // A run that aims at values does not refine for eta, so the rate of eta says nothing of it.
  const estimator = {
    label: "estimator η",
    steps,
    look,
    rate: bars.length === 0 && rate !== null && rate > 0 ? rate : null,
  };
  return [estimator, ...others.filter((curve) => curve.steps.length > 0)];
}
