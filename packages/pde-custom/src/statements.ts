import { asCoefficients, type Coefficient, type Domain, type Expression, InputError, minus, type Term } from "@st/core";
import { checkOptions, dataInRegions, type FieldValue, fieldValuesIn, positive } from "@st/core/toolkit";
import type { CustomOptions, CustomResidual } from "./options.js";
import { type Language, parseEquation } from "./parse.js";
import { type Place, placesOf } from "./places.js";
import { EquationText } from "./text.js";

/** A residual of the options at one place, read and checked: expression = source. */
export interface Statement extends Omit<CustomResidual, "equation" | "where"> {
  readonly place: Place;
  readonly expression: Expression;
  readonly source: readonly Coefficient[];
  /** The components and derivatives of fields that it holds, be it in a nonlinear term. */
  readonly uses: readonly FieldValue[];
}

function termsWhere(e: Expression, keeps: (term: Term) => boolean): Expression {
  return { ...e, rows: e.rows.map((terms) => terms.filter(keeps)) };
}

/** Why a statement cannot be built into the space, if it cannot. */
function obstacleToExactness(
  { place, expression, source, weight, regularizing }: Statement,
  isField: (term: Term) => boolean,
  domain: Domain,
): string | undefined {
  if (place.kind !== "boundary")
    return 'only a condition on a boundary can hold exactly; remove "exactly", or name a boundary in "where"';
  if (weight !== undefined || regularizing)
    return "a condition that holds exactly is no term of the functional, so it has no weight";
  const all = expression.rows.flat();
  const terms = all.filter(isField);
  const remedy = 'remove "exactly" to make it a term of the functional';
  if (
    [...all.map(({ coefficient }) => coefficient), ...source].some((data) => fieldValuesIn(data, domain).length > 0)
  ) {
    return `a nonlinear condition cannot hold exactly; ${remedy}`;
  }
  if (new Set(terms.map(({ field }) => field)).size > 1)
    return `a condition on several fields cannot hold exactly; ${remedy}`;
  if (terms.some(({ derivative }) => derivative.length > 0)) {
    return `a condition on a derivative cannot hold exactly; put it on a flux, as in normal(flux) = 0, or ${remedy}`;
  }
  const varies = terms.some(({ coefficient }) =>
    dataInRegions(coefficient, domain).some((data) => typeof data !== "number"),
  );
  return varies
    ? `a field with a varying factor cannot be fixed exactly; divide by the factor, or ${remedy}`
    : undefined;
}

function checkConserved({ place, expression, regularizing }: Statement, key: string): void {
  const hasDivergence = expression.rows.every((terms) => terms.some(({ inDivergence }) => inDivergence));
  if (place.kind === "cylinder" && hasDivergence && !regularizing) return;
  throw new InputError(
    "a balance law holds inside the domain, counts in eta, and has the divergence of a field, as in dt(u) + div(flux) = 0",
    key,
  );
}

/** Reads all residuals. Each fault names its key, and its place in the text if it has one. */
export function readStatements(options: CustomOptions, domain: Domain, language: Language): Statement[] {
  const isField = ({ field }: Term): boolean => Object.hasOwn(options.fields, field);
  const joined = Object.entries(options.boundary ?? {}).flatMap(([name, { periodic }]) => [name, periodic]);
  return options.residuals.flatMap((entry, index) => {
    const key = `residuals[${index}]`;
    const given = typeof entry === "string" ? { equation: entry } : entry;
    checkOptions(key, given, {
      equation: true,
      where: true,
      weight: true,
      exactly: true,
      conserved: true,
      regularizing: true,
    });
    const { equation, where, ...traits }: CustomResidual = given;
    if (typeof equation !== "string") throw new InputError("expected an equation as text", key);
    const text = new EquationText(equation, typeof entry === "string" ? key : `${key}.equation`);
    const weight = traits.weight === undefined ? undefined : positive(traits.weight, `${key}.weight`, domain.dimension);
    return placesOf(where, domain, joined, `${key}.where`).map((place) => {
      const [left, right] = parseEquation(text, language, place.kind === "boundary");
      // Data on the right stay as they are, with all that is known of their form.
      const source = asCoefficients(termsWhere(right, (term) => !isField(term)));
      const expression = minus(left, termsWhere(right, isField));
      const terms = expression.rows.flat();
      const data = new Set([...terms.map(({ coefficient }) => coefficient), ...source]);
      const uses = [...terms.filter(isField), ...[...data].flatMap((item) => fieldValuesIn(item, domain))];
      if (uses.length === 0)
        text.fail(0, `this equation holds no field; the fields are ${Object.keys(options.fields).join(", ")}`);
      const statement = { ...traits, weight, place, expression, source, uses };
      const obstacle = traits.exactly ? obstacleToExactness(statement, isField, domain) : undefined;
      if (obstacle) throw new InputError(obstacle, `${key}.exactly`);
      if (traits.conserved) checkConserved(statement, `${key}.conserved`);
      return statement;
    });
  });
}
