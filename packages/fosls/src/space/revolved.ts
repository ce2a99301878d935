// The functional of a body of revolution, from residuals that were written for its section. With the factor w of
// `bodyFactor`:
//
//  - the divergence of a vector q gains the term (w′/w) q_x;
//  - a residual R becomes √w R, so that its square is integrated over the body;
//  - a residual with local weights becomes w R, whose mean on a cell is what the body gains there. So an enforced balance holds
//    for the body. Its weights are divided by w at the centre of the cell, in `LocalForm`.
import {
  bodyFactor,
  type Coefficient,
  combine,
  type Data,
  type Domain,
  type Expression,
  InputError,
  multiplied,
  type Residual,
  type Term,
  times,
} from "@st/core";
import type { Field } from "./field.js";

/** w′/w. On the axis, where q_x vanishes, the term is left out. */
const CURVATURES: Record<string, Data> = {
  axial: (_t, x) => (x > 0 ? 1 / x : 0),
  spherical: (_t, x) => (x > 0 ? 2 / x : 0),
};

function termsOnBody(term: Term, { rank }: Field, { symmetry = "axial" }: Domain): Term[] {
  const inSpace = term.derivative.filter((axis) => axis > 0);
  if (rank === 0 || inSpace.length === 0) return [term];
  if (rank > 1 || !term.inDivergence) {
    const message = `a symmetry allows only gradients of scalars and divergences of vectors, but ${term.field} has other derivatives`;
    throw new InputError(message, "symmetry");
  }
  if (inSpace[0] !== 1) return [term];
  const derivative = term.derivative.filter((axis) => axis === 0);
  return [
    term,
    { ...term, derivative, inDivergence: false, coefficient: multiplied(CURVATURES[symmetry], term.coefficient) },
  ];
}

/** A function that turns the residuals of a section into those of its body. Without a symmetry it changes nothing. */
export function toBodyOfRevolution(
  domain: Domain,
  fields: ReadonlyMap<string, Field>,
): (residual: Residual) => Residual {
  if (!domain.symmetry) return (residual) => residual;
  const whole = bodyFactor(domain);
  const root = combine(Math.sqrt, whole);
  const onBody = (e: Expression): Expression => ({
    ...e,
    rows: e.rows.map((terms) => terms.flatMap((term) => termsOnBody(term, fields.get(term.field) as Field, domain))),
  });
  return (residual) => {
    const { place, localWeights, expression, source, normalSource, balance } = residual;
    const factor = place === "cylinder" && localWeights ? whole : root;
    const scaled = (data: Coefficient): Coefficient => multiplied(factor, data);
    return {
      ...residual,
      expression: times(factor, onBody(expression)),
      source: source.map(scaled),
      normalSource: normalSource.map(scaled),
      ...(balance && { balance: { ...balance, expression: onBody(balance.expression) } }),
    };
  };
}
