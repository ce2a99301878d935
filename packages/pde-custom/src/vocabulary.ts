import { asExpression, type Expression, type ExpressionReader, identity, InputError, type Rank } from "@st/core";
import { fieldExpression, quoted } from "@st/core/toolkit";
import { isName } from "@st/expression";
import { OPERATORS } from "./operators.js";
import { type CustomOptions, RANK_NAMES } from "./options.js";

const COORDINATES = ["t", "x", "y", "z"];

/** The ranks of the fields. */
export function ranksOf({ fields }: CustomOptions): Record<string, Rank> {
  const ranks = Object.entries(fields).map(([name, field]): [string, Rank] => {
    const rank = RANK_NAMES.indexOf(typeof field === "string" ? field : field?.rank);
    if (rank < 0) throw new InputError("expected scalar, vector or matrix", `fields.${name}`);
    return [name, rank as Rank];
  });
  if (ranks.length === 0)
    throw new InputError("there is no field; give some, as in {u: scalar, flux: vector}", "fields");
  return Object.fromEntries(ranks);
}

/** The components of a vector v are v_x, v_y and v_z, and those of a matrix s are s_xx, s_xy, … */
function componentsOf(name: string, field: Expression): [string, Expression][] {
  const { rank, dimension: d, rows } = field;
  if (rank === 0) return [];
  return rows.map((terms, row) => {
    const indices = rank === 1 ? [row] : [Math.floor(row / d), row % d];
    return [`${name}_${indices.map((i) => COORDINATES[i + 1]).join("")}`, { ...field, rank: 0, rows: [terms] }];
  });
}

/**
 * What the names in a residual stand for, apart from coordinates and parameters: fields, their components, and
 * coefficients.
 */
export function vocabularyOf(options: CustomOptions, d: number, reader: ExpressionReader): Map<string, Expression> {
  const meanings = new Map([["identity", identity(d)]]);
  const define = (name: string, meaning: Expression, key: string): void => {
    const refuse = (reason: string): InputError =>
      new InputError(`${quoted(name)} ${reason}; choose another name`, key);
    if (!isName(name) || name.startsWith("_"))
      throw new InputError("a name is a letter followed by letters, digits and _", key);
    if (name !== name.normalize()) throw refuse("has an accent that is a character of its own");
    if (COORDINATES.includes(name)) throw refuse("is a coordinate");
    if (OPERATORS.has(name)) throw refuse("is an operator");
    if (reader.parameterNames.includes(name)) throw refuse("is a parameter too");
    if (meanings.has(name)) throw refuse("has a meaning already");
    meanings.set(name, meaning);
  };
  for (const [name, rank] of Object.entries(ranksOf(options))) {
    const field = fieldExpression(name, rank, d);
    define(name, field, `fields.${name}`);
    for (const [part, component] of componentsOf(name, field)) define(part, component, `fields.${name}`);
  }
  for (const [name, value] of Object.entries(options.coefficients ?? {})) {
    define(name, asExpression([value], 0, d), `coefficients.${name}`);
  }
  return meanings;
}
