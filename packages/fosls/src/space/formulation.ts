import {
  type Coefficient,
  type Cylinder,
  type Degree,
  type Elements,
  type Equation,
  type Expression,
  InputError,
  isPrism,
  isSimplex,
  type LocalWeights,
  type Mesh,
  type Output,
  type Prescription,
  type ReferenceCell,
  type Residual,
} from "@st/core";
import { fieldExpression, formatNames, ON_SEAM, SettingKey, valueMapOf } from "@st/core/internal";
import { checkedArguments } from "../nonlinear/arguments.js";
import { checkContinuity } from "./continuity.js";
import { checkedConditions, checkOutputs } from "./equation-checks.js";
import { FieldRegions } from "./field-regions.js";
import type { Field } from "./field.js";
import { checkLevels } from "./free-levels.js";
import { toBodyOfRevolution } from "./revolved.js";
import { checkJoints, withSeamFields } from "./seams.js";
import { checkTimeAxis, conditionsFor, constantInTime } from "./steady.js";

/** Local matrices are dense, and their cost grows with the cube of this. */
const MAX_CELL_SIZE = 1500;

/** An equation on a cylinder with an element for each field: all that the spaces on a sequence of meshes share. */
export interface Formulation {
  readonly equation: Equation;
  readonly cylinder: Cylinder;
  /** The degree of the default elements. */
  readonly degree: Degree;
  readonly fields: ReadonlyMap<string, Field>;
  readonly expressions: Readonly<Record<string, Expression>>;
  readonly cellSize: number;
  readonly residuals: readonly Residual[];
  readonly prescriptions: readonly Prescription[];
  readonly norm: readonly Residual[];
  /** The fields on which a coefficient or a source depends. There are none if the equation is linear. */
  readonly nonlinearIn: readonly string[];
  /** The fields, then the equation's outputs. */
  readonly quantities: ReadonlyMap<string, Output>;
}

function chooseElements(
  equation: Equation,
  cylinder: Cylinder & { cell: ReferenceCell },
  degree: Degree,
  overrides: Elements,
): Elements {
  const names = Object.keys(equation.fields);
  for (const name of Object.keys(overrides)) {
    if (names.includes(name) || name.endsWith(ON_SEAM)) continue;
    const message = `the equation has no field ${formatNames([name])}; its fields are: ${formatNames(names)}`;
    throw new InputError(message, `${SettingKey.elements}.${name}`);
  }
  if (names.every((name) => Object.hasOwn(overrides, name))) return overrides;
  return { ...equation.elements?.(cylinder.cell, degree, cylinder), ...overrides };
}

/** Gives each field its element and its place among the basis functions of a cell. */
function layOutFields(
  equation: Equation,
  { reference, domain, steady, name: meshName }: Mesh,
  elements: Elements,
): Field[] {
  let offset = 0;
  return Object.entries(equation.fields).map(([name, rank]) => {
    const refuse = (message: string): InputError => new InputError(message, `${SettingKey.elements}.${name}`);
    if (!Object.hasOwn(elements, name)) throw refuse(`there is no element for the field ${name}`);
    const element = steady ? constantInTime(elements[name], name) : elements[name];
    if (element.cell.factors.join() !== reference.factors.join()) {
      throw refuse(`the element ${element.name} of the field ${name} does not fit the cells of a ${meshName} mesh`);
    }
    const isVector = element.components > 1 || valueMapOf(element) !== undefined;
    if (isVector && (element.components !== domain.dimension || isSimplex(reference))) {
      throw refuse(`the values of the element ${element.name} of the field ${name} are not vectors in space`);
    }
    if (element.components > 1 && rank === 0) {
      throw refuse(`the field ${name} is a scalar, but the values of the element ${element.name} are vectors`);
    }
    const region = new Map(Object.entries(equation.fieldRegions ?? {})).get(name);
    const field = { name, rank, element, copies: domain.dimension ** rank / element.components, offset, region };
    offset += field.copies * element.size;
    return field;
  });
}

function checkRegionNames({ domain }: Mesh, coefficients: readonly Coefficient[]): void {
  const known = new Set(domain.regions.flat());
  const regional = coefficients.filter((coefficient) => typeof coefficient === "object");
  for (const name of regional.flatMap(({ names }) => names)) {
    if (known.has(name)) continue;
    throw new InputError(`the domain has no region ${formatNames([name])}; its regions are: ${formatNames(known)}`);
  }
}

/** The weight that the estimate gives the moments, for all parts. */
function withEqualParts(weights: LocalWeights): LocalWeights {
  return (cell) => {
    const { moments } = weights(cell).estimate;
    const parts = { moments, fastInSpace: moments, fastInTime: moments };
    return { solve: parts, estimate: parts };
  };
}

/** Each field's part of each residual. */
function defaultNorm(residuals: readonly Residual[], fields: readonly Field[]): Residual[] {
  return residuals
    .filter(({ regularizing }) => !regularizing)
    .flatMap((residual) =>
      fields.map(({ name }) => {
        const rows = residual.expression.rows.map((terms) => terms.filter(({ field }) => field === name));
        return {
          ...residual,
          expression: { ...residual.expression, rows },
          source: rows.map(() => 0),
          normalSource: [],
          // One field's part of a balance is no balance.
          localWeights: residual.localWeights && withEqualParts(residual.localWeights),
          balance: undefined,
        };
      }),
    );
}

/** The number of basis functions on a cell, unless it is too large. */
function checkedCellSize(layout: readonly Field[]): number {
  const cellSize = layout.reduce((total, { copies, element }) => total + copies * element.size, 0);
  if (cellSize > MAX_CELL_SIZE) {
    const message = `these elements have ${cellSize} unknowns on each cell, but the limit is ${MAX_CELL_SIZE}`;
    throw new InputError(message, SettingKey.degree);
  }
  return cellSize;
}

/** Refuses residuals that the mesh or the elements cannot carry. */
function checkResiduals(residuals: readonly Residual[], fields: ReadonlyMap<string, Field>, mesh: Mesh): void {
  for (const { expression, source, normalSource, place } of residuals) {
    const terms = expression.rows.flat();
    checkRegionNames(mesh, [...source, ...normalSource, ...terms.map(({ coefficient }) => coefficient)]);
    for (const term of terms) checkContinuity((fields.get(term.field) as Field).element, term);
    if (typeof place === "string" && (normalSource.length > 0 || terms.some(({ normals }) => normals.length > 0))) {
      throw new InputError("the normal exists only on the lateral boundary; use onBoundary for this residual");
    }
  }
  if (!isPrism(mesh.reference) && residuals.some(({ localWeights }) => localWeights)) {
    const message = `a balance law can be enforced only on prisms; on a ${mesh.name} mesh it would lock the solution`;
    throw new InputError(message, SettingKey.mesh);
  }
}

/** The fields and then the outputs, each 0 outside the regions of its fields. */
function quantitiesOf(
  expressions: Readonly<Record<string, Expression>>,
  outputs: Readonly<Record<string, Output>>,
  confine: FieldRegions,
): Map<string, Output> {
  const fields = Object.entries(expressions).map(([name, expression]): [string, Output] => [name, { expression }]);
  const quantities = new Map([...fields, ...Object.entries(outputs)]);
  checkOutputs(quantities);
  for (const [name, output] of quantities) {
    quantities.set(name, { ...output, expression: confine.expression(output.expression) });
  }
  return quantities;
}

/** Poses an equation on the cylinder of a mesh, and checks that the elements suit both. */
export function formulate(
  equation: Equation,
  mesh: Mesh,
  givenDegree?: number | Degree,
  elements: Elements = {},
  aimsAtValues = false,
): Formulation {
  checkTimeAxis(equation, mesh);
  checkJoints(equation, mesh);
  const { domain, endTime, steady, periodic } = mesh;
  const cylinder = { domain, endTime, cell: mesh.reference, aimsAtValues, steady, periodic };
  const chosenDegree = givenDegree ?? equation.degree ?? 1;
  const degree = typeof chosenDegree === "number" ? { time: chosenDegree, space: chosenDegree } : chosenDegree;
  const ownFields = layOutFields(equation, mesh, chooseElements(equation, cylinder, degree, elements));
  const expressions = Object.fromEntries(
    ownFields.map(({ name, rank }) => [name, fieldExpression(name, rank, domain.dimension)]),
  );

  // The conditions as the equation poses them. They tell which further fields the seams need.
  const confine = new FieldRegions(equation, domain);
  const written = checkedConditions("residuals", equation.residuals(expressions, cylinder), cylinder);
  const posed = written.map((condition) => confine.condition(condition));
  const posedResiduals = posed.filter((condition) => condition.kind === "residual");
  const layout = withSeamFields(ownFields, equation, cylinder, posedResiduals);
  const cellSize = checkedCellSize(layout);
  const fields = new Map(layout.map((field) => [field.name, field]));

  // The conditions as they hold on this cylinder, which may be steady, periodic or a body of revolution.
  const conditions = conditionsFor(cylinder, posed);
  const revolved = toBodyOfRevolution(domain, fields);
  const residuals = conditions.filter((condition) => condition.kind === "residual").map(revolved);
  const prescriptions = conditions.filter((condition) => condition.kind === "prescription");
  checkResiduals(residuals, fields, mesh);
  for (const { value } of prescriptions) checkRegionNames(mesh, value);

  const fieldValues = conditions.flatMap((condition) => checkedArguments(condition, fields, domain));
  const nonlinearIn = [...new Set(fieldValues.map(({ field }) => field))];
  // The levels of a nonlinear equation are checked once it is linearised.
  if ((steady || periodic) && conditions.length > 0 && nonlinearIn.length === 0) {
    checkLevels(domain, ownFields, conditions, steady ? "steady state" : "periodic state");
  }

  const quantities = quantitiesOf(expressions, equation.outputs?.(expressions, cylinder) ?? {}, confine);
  const ownNorm = equation.norm && checkedConditions("norm", equation.norm(expressions, cylinder), cylinder);
  // A steady or periodic state keeps the terms at the start in its norm, which would else be 0 for a constant.
  const posedNorm = ownNorm?.map((residual) => confine.condition(residual)) ?? defaultNorm(posedResiduals, layout);
  const norm = posedNorm.map(revolved);
  return {
    equation,
    cylinder,
    degree,
    fields,
    expressions,
    cellSize,
    residuals,
    prescriptions,
    norm,
    nonlinearIn,
    quantities,
  };
}
