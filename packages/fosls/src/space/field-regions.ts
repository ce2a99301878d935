// A field that lives on one region keeps only the unknowns that it needs there. They also reach into the neighbouring
// cells, so every use of the field is made 0 outside the region.
import {
  type Coefficient,
  type Domain,
  type Equation,
  type Expression,
  InputError,
  inRegion,
  type Prescription,
  type Residual,
} from "@st/core";
import { fieldLeaf, formatNames, isComposed, onlyIn, substitution } from "@st/core/internal";

/** Makes fields count as 0 outside their regions. */
export class FieldRegions {
  private readonly regions: ReadonlyMap<string, string | undefined>;

  constructor({ fields, fieldRegions = {} }: Equation, domain: Domain) {
    this.regions = new Map(Object.entries(fieldRegions));
    const known = new Set(domain.regions.flat());
    for (const [name, region] of this.regions) {
      if (!Object.hasOwn(fields, name)) throw new InputError(`fieldRegions names ${name}, which is no field`);
      if (region === undefined || known.has(region)) continue;
      throw new InputError(`the domain has no region ${formatNames([region])}; its regions are: ${formatNames(known)}`);
    }
  }

  expression(e: Expression): Expression {
    if (this.regions.size === 0) return e;
    const rows = e.rows.map((terms) =>
      terms.map((term) => ({
        ...term,
        coefficient: onlyIn(this.regions.get(term.field), this.data(term.coefficient)),
      })),
    );
    return { ...e, rows };
  }

  condition<Condition extends Residual | Prescription>(condition: Condition): Condition {
    if (this.regions.size === 0) return condition;
    if (condition.kind === "prescription") return { ...condition, expression: this.expression(condition.expression) };
    const sides = ({ expression, source }: Pick<Residual, "expression" | "source">): object => ({
      expression: this.expression(expression),
      source: source.map((row) => this.data(row)),
    });
    const { balance } = condition;
    return { ...condition, ...sides(condition), balance: balance && { ...balance, ...sides(balance) } };
  }

  /** A coefficient that depends on the fields, with 0 in the place of those that are absent. */
  private data(coefficient: Coefficient): Coefficient {
    if (typeof coefficient !== "object" && !isComposed(coefficient)) return coefficient;
    return {
      names: typeof coefficient === "object" ? coefficient.names : [],
      inRegion: (names) => {
        const substitute = substitution((value) => {
          const region = this.regions.get(value.field);
          return region === undefined || names.includes(region) ? fieldLeaf(value) : 0;
        });
        return substitute(inRegion(coefficient, names));
      },
    };
  }
}
