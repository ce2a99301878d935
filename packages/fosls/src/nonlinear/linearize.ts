// A nonlinear residual is its linear terms less their source, plus a rest N(U) that the composed data describe. Around
// two functions V and W of a space it becomes the linear residual with
//
//     N(U) ≈ N(W) + N′(V) (U − W).
//
// At U = W that is the nonlinear residual itself. V = W gives a step of Gauss-Newton; a V that lags behind keeps its
// matrix.
import {
  added,
  asCoefficients,
  type Coefficient,
  type Cylinder,
  type Data,
  type DataFunction,
  dependsOnFields,
  type Equation,
  type Expression,
  inRegion,
  isPrism,
  multiplied,
  type Residual,
  type Term,
} from "@st/core";
import {
  changedEquation,
  combineByRegion,
  dataInRegions,
  fieldLeaf,
  fieldLeavesOf,
  type FieldValue,
  fieldValueOf,
  normalLeaf,
  partialBy,
  sourceRows,
  withCoefficients,
} from "@st/core/internal";
import { sourceParts } from "../forms/source-parts.js";
import { memo } from "../memo.js";
import type { State } from "../solution/field-values.js";
import { bindingTo } from "../solution/solution-data.js";
import { FieldRegions } from "../space/field-regions.js";
import { argumentsOf } from "./arguments.js";
import { initialValues } from "./first-guess.js";
import { withIntegratedFactors } from "./narrow-factors.js";
import { asStorage, rateOf, startOf } from "./storage.js";

/** The states at which an equation is linearised. */
export interface Expansion {
  /** V, at which the derivative is taken. */
  readonly slopesAt: State;
  /** W, at which the residual is exact. */
  readonly valuesAt: State;
}

/** N(W), and the entry of N′(V) for each value of a field, for one row in one region. */
interface Tangent {
  value: Data;
  readonly slopes: Map<DataFunction, Data>;
}

/** Linearises the residuals and other expressions of an equation on one cylinder. */
class Linearizer {
  private readonly cylinder: Cylinder;
  private readonly space: State["space"];
  private readonly atV: (coefficient: Coefficient) => Coefficient;
  private readonly atW: (coefficient: Coefficient) => Coefficient;
  private initial: ReturnType<typeof initialValues> | undefined;
  private readonly partials = new Map<Data, (data: Data) => Data>();

  constructor({ slopesAt, valuesAt }: Expansion, cylinder: Cylinder) {
    this.cylinder = cylinder;
    this.space = valuesAt.space;
    this.atW = bindingTo(valuesAt);
    this.atV = slopesAt === valuesAt ? this.atW : bindingTo(slopesAt);
  }

  /** The expression with W in its coefficients. */
  frozen(e: Expression): Expression {
    return withCoefficients(e, this.atW);
  }

  frozenResidual(residual: Residual): Residual {
    return { ...residual, expression: this.frozen(residual.expression), source: residual.source.map(this.atW) };
  }

  residual(residual: Residual): Residual {
    const { domain, cell } = this.cylinder;
    if (argumentsOf(residual, domain).length === 0) return residual;
    const { expression, balance } = residual;
    const d = domain.dimension;
    // Sources along the normal that depend on the fields join the other sources.
    const joins = residual.normalSource.some((entry) => dependsOnFields(entry, domain));
    const along = (row: number): Coefficient[] =>
      joins
        ? residual.normalSource.slice(row * d, (row + 1) * d).map((entry, i) => multiplied(entry, normalLeaf(i)))
        : [];
    const source = residual.source.map((given, row) => {
      const whole = along(row).reduce(added, given);
      if (!dependsOnFields(whole, domain)) return whole;
      // The plain summands come out first, as they are integrated anyway.
      return combineByRegion([whole], ([data]) => {
        const { plain, cellwise } = sourceParts(data);
        return added(plain, withIntegratedFactors(cellwise, residual.place, this.space)) as Data;
      });
    });
    const conserves = balance !== undefined && cell !== undefined && isPrism(cell);
    return {
      ...residual,
      ...this.sides(expression, source, conserves),
      normalSource: joins ? [] : residual.normalSource,
      balance: balance && {
        ...balance,
        expression: this.frozen(balance.expression),
        source: balance.source.map(this.atW),
      },
    };
  }

  /** The linear form of e = source. */
  sides(
    e: Expression,
    source: readonly Coefficient[],
    conserves = false,
  ): { expression: Expression; source: Coefficient[] } {
    const rows = e.rows.map((terms, row) => this.row(e, terms, source[row], conserves));
    return { expression: { ...e, rows: rows.map(({ terms }) => terms) }, source: rows.map((row) => row.source) };
  }

  private row(
    like: Expression,
    terms: readonly Term[],
    source: Coefficient,
    conserves: boolean,
  ): { terms: Term[]; source: Coefficient } {
    const { domain } = this.cylinder;
    const nonlinear = terms.filter(({ coefficient }) => dependsOnFields(coefficient, domain));
    const linear = terms.filter((term) => !nonlinear.includes(term));
    const products = asCoefficients({ ...like, rows: nonlinear.map((term) => [term]) });
    const involved = [...products, source];
    const leaves = new Set(involved.flatMap((data) => dataInRegions(data, domain)).flatMap(fieldLeavesOf));
    if (leaves.size === 0) return { terms: linear, source };

    const tangents = new Map<string, Tangent>();
    const tangentIn = (names: readonly string[]): Tangent =>
      memo(tangents, JSON.stringify(names), () => {
        const tangent: Tangent = { value: 0, slopes: new Map() };
        this.addFunction(tangent, multiplied(-1, inRegion(source, names)) as Data);
        nonlinear.forEach((term, k) => {
          const isStored = conserves && this.addStorage(tangent, term, names);
          if (!isStored) this.addFunction(tangent, inRegion(products[k], names));
        });
        return tangent;
      });
    const initial = conserves ? nonlinear.flatMap((term) => this.initialValueOf(term) ?? []) : [];
    const regional = [...involved, ...initial].filter((data) => typeof data === "object");
    const names = [...new Set(regional.flatMap((data) => data.names))];
    const byRegion = (read: (tangent: Tangent) => Data): Coefficient =>
      regional.length === 0 ? read(tangentIn([])) : { names, inRegion: (regions) => read(tangentIn(regions)) };
    const slopeTerms = [...leaves].map((leaf) => ({
      ...(fieldValueOf(leaf) as FieldValue),
      normals: [],
      coefficient: byRegion(({ slopes }) => slopes.get(leaf) ?? 0),
    }));
    return { terms: [...linear, ...slopeTerms], source: byRegion((tangent) => this.sourceOf(tangent)) };
  }

  /** N′(V) W − N(W). */
  private sourceOf({ value, slopes }: Tangent): Data {
    const products = [...slopes].map(([leaf, slope]) => multiplied(slope, this.atW(leaf)));
    return products.reduce(added, multiplied(-1, value)) as Data;
  }

  private addSlope({ slopes }: Tangent, leaf: DataFunction, slope: Coefficient): void {
    slopes.set(leaf, added(slopes.get(leaf) ?? 0, slope) as Data);
  }

  private partial(data: Data, leaf: Data): Data {
    return memo(this.partials, leaf, () => partialBy(leaf))(data);
  }

  private addFunction(tangent: Tangent, data: Data): void {
    tangent.value = added(tangent.value, this.atW(data)) as Data;
    for (const leaf of fieldLeavesOf(data)) this.addSlope(tangent, leaf, this.atV(this.partial(data, leaf)));
  }

  /** The initial value of the field under a term's time derivative, if it has one. */
  private initialValueOf({ field, component, derivative }: Term): Coefficient | undefined {
    if (!derivative.includes(0) || this.cylinder.steady || this.cylinder.periodic) return undefined;
    return (this.initial ??= initialValues(this.space.formulation)).get(field)?.[component];
  }

  /** Adds a term as the rate of a stored amount in a region, and tells whether it is one. */
  private addStorage(tangent: Tangent, term: Term, regions: readonly string[]): boolean {
    const storage = asStorage(term, inRegion(term.coefficient, regions));
    if (!storage) return false;
    const { factor, u, capacity } = storage;
    const initial = this.initialValueOf(term);
    const start = initial === undefined ? undefined : startOf(storage, inRegion(initial, regions));
    const rateOfU = fieldLeaf(term);
    const rate = (bind: typeof this.atV, of: "amount" | "capacity", slope: Data): Coefficient => {
      const atPoint = bind(multiplied(slope, rateOfU)) as Data;
      return multiplied(factor, rateOf(bind(storage[of]) as Data, atPoint, start && (bind(start[of]) as Data)));
    };
    tangent.value = added(tangent.value, rate(this.atW, "amount", capacity)) as Data;
    this.addSlope(tangent, rateOfU, multiplied(factor, this.atV(capacity)));
    this.addSlope(tangent, u, rate(this.atV, "capacity", this.partial(capacity, u)));
    return true;
  }
}

/**
 * The linear equation that stands for a nonlinear one near two states. It may be posed on any mesh of their cylinder.
 */
export function linearizeEquation(equation: Equation, expansion: Expansion): Equation {
  const { norm, outputs } = equation;
  const density = (key: "flow" | "force"): Equation["flow"] =>
    equation[key] &&
    ((fields, cylinder, part) => {
      const { expression, offset = 0 } = (equation[key] as NonNullable<Equation["flow"]>)(fields, cylinder, part);
      const negated = sourceRows(offset, expression).map((row) => multiplied(-1, row));
      const sides = new Linearizer(expansion, cylinder).sides(expression, negated);
      return { expression: sides.expression, offset: sides.source.map((row) => multiplied(-1, row)) };
    });
  const changes: Partial<Equation> = {
    residuals(fields, cylinder) {
      const linearizer = new Linearizer(expansion, cylinder);
      const confine = new FieldRegions(equation, cylinder.domain);
      const conditions = equation.residuals(fields, cylinder).map((condition) => confine.condition(condition));
      return conditions.map((condition) =>
        condition.kind === "residual" ? linearizer.residual(condition) : condition,
      );
    },
    norm:
      norm &&
      ((fields, cylinder) => {
        const linearizer = new Linearizer(expansion, cylinder);
        return norm.call(equation, fields, cylinder).map((residual) => linearizer.frozenResidual(residual));
      }),
    outputs:
      outputs &&
      ((fields, cylinder) => {
        const linearizer = new Linearizer(expansion, cylinder);
        const given = Object.entries(outputs.call(equation, fields, cylinder));
        return Object.fromEntries(
          given.map(([name, output]) => [name, { ...output, expression: linearizer.frozen(output.expression) }]),
        );
      }),
    flow: density("flow"),
    force: density("force"),
  };
  return changedEquation(equation, changes);
}
