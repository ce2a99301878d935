import { type Degree, type Elements, type Equation, InputError, type Mesh } from "@st/core";
import { checkArgument, checkOptions, describeArgument, type OptionNames, requireKind } from "@st/core/internal";
import { NodeConstraints } from "./affine-rows.js";
import { confineField } from "./confine-field.js";
import { formulate, type Formulation } from "./formulation.js";
import { constrainHanging } from "./hanging.js";
import { numberNodes } from "./numbering.js";
import { constrainPrescribed } from "./prescribed.js";
import { expandUnknowns, resolveUnknowns, restrictToUnknowns, type Unknowns } from "./unknowns.js";

/** What makes a discretization. */
export interface SpaceOptions {
  /** The first-order system to solve. */
  readonly equation: Equation;
  /** The mesh of the space-time cylinder. */
  readonly mesh: Mesh;
  /**
   * The degree of the equation's default elements, in both time and space or in each. By default the equation's own, or
   * 1.
   */
  readonly degree?: number | Degree;
  /** The elements to use for some of the fields, by their names. The other fields keep the equation's default ones. */
  readonly elements?: Elements;
  /**
   * Lets the equation choose the weights and elements that give the best values, as in a run with an accuracy. False by
   * default.
   */
  readonly aimsAtValues?: boolean;
}

/**
 * The conforming finite element functions on a mesh that satisfy an equation's prescribed boundary values.
 *
 * A function is given by its free unknowns, or by its cell values: `cellSize` coefficients for each cell, field after
 * field, and in a field one copy of its element after the other.
 */
export interface Space {
  readonly equation: Equation;
  readonly mesh: Mesh;
  readonly elements: Elements;
  /** The number of free unknowns: those that neither hang nor are prescribed. */
  readonly dofs: number;
  readonly cellSize: number;
  /** The cell values of the function with these free unknowns. */
  expand(unknowns: Float64Array): Float64Array;
  /** The free unknowns of the function with these cell values. */
  restrict(cellValues: Float64Array): Float64Array;
  /** The space with the same equation and elements on another mesh of the same kind and cylinder. */
  on(mesh: Mesh): Space;
}

/** A space with the tables that the engine works on. */
export class ConformingSpace implements Space {
  readonly formulation: Formulation;
  readonly equation: Equation;
  readonly mesh: Mesh;
  readonly elements: Elements;
  readonly dofs: number;
  readonly cellSize: number;
  readonly unknowns: Unknowns;

  constructor(formulation: Formulation, mesh: Mesh) {
    const nodes = numberNodes(mesh, formulation);
    const constraints = new NodeConstraints(nodes.count);
    for (const field of nodes.fields) {
      constrainHanging(nodes, field, constraints);
      confineField(nodes, field, constraints);
      constrainPrescribed(nodes, field, formulation.prescriptions, constraints);
    }
    this.formulation = formulation;
    this.equation = formulation.equation;
    this.mesh = mesh;
    this.elements = Object.fromEntries(nodes.fields.map(({ name, element }) => [name, element]));
    this.unknowns = resolveUnknowns(nodes, constraints);
    this.dofs = this.unknowns.count;
    this.cellSize = formulation.cellSize;
  }

  expand(unknowns: Float64Array): Float64Array {
    if (unknowns.length !== this.dofs)
      throw new InputError(`expected ${this.dofs} unknowns, but got ${unknowns.length}`);
    return expandUnknowns(this.unknowns, unknowns);
  }

  restrict(cellValues: Float64Array): Float64Array {
    checkCellValues(this, cellValues);
    return restrictToUnknowns(this.unknowns, cellValues);
  }

  on(mesh: Mesh): Space {
    const { domain, endTime, reference } = this.mesh;
    if (mesh.domain !== domain || mesh.endTime !== endTime || mesh.reference !== reference) {
      throw new InputError("the new mesh must have the same domain, end time and kind of cell");
    }
    return new ConformingSpace(this.formulation, mesh);
  }
}

/** A space that shares all its tables with another but for these. */
export function spaceWith(space: ConformingSpace, changes: Partial<ConformingSpace>): ConformingSpace {
  return Object.assign(Object.create(ConformingSpace.prototype) as ConformingSpace, space, changes);
}

/** Throws unless there is one value for each coefficient of each cell. */
export function checkCellValues({ mesh, cellSize }: Space, { length }: Float64Array): void {
  if (length === mesh.cellCount * cellSize) return;
  throw new InputError(`expected ${cellSize} values for each of ${mesh.cellCount} cells, but got ${length} in all`);
}

/** The tables behind a space. */
export function tablesOf(space: Space): ConformingSpace {
  if (space instanceof ConformingSpace) return space;
  throw new InputError(`a space must come from createSpace, but this is ${describeArgument(space)}`);
}

/** Whether the functional of a space changes with its mesh, as it does with an enforced balance law. */
export function hasLocalWeights(space: Space): boolean {
  return tablesOf(space).formulation.residuals.some(({ localWeights }) => localWeights);
}

/** The names of the options of a space, which other functions take too. */
export const SPACE_OPTIONS: OptionNames<SpaceOptions> = {
  equation: true,
  mesh: true,
  degree: true,
  elements: true,
  aimsAtValues: true,
};

/** Throws unless the options of `owner` have an equation and a mesh. */
export function checkSpaceOptions(owner: string, options: SpaceOptions): void {
  const isOptions = typeof options === "object" && options !== null && ("equation" in options || "mesh" in options);
  requireKind(owner, "{equation, mesh}", options, isOptions);
  checkArgument(owner, "an equation", options.equation);
  checkArgument(owner, "a mesh", options.mesh);
}

/**
 * Builds the space of an equation on a mesh. Elements that are not conforming for the equation are refused.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const space = createSpace({ equation: heat({ source: 1 }), mesh, degree: { time: 1, space: 2 } });
 * console.log(space.dofs, "unknowns with", space.elements.u.name);
 * ```
 */
export function createSpace(options: SpaceOptions): Space {
  checkSpaceOptions("createSpace", options);
  checkOptions("createSpace", options, SPACE_OPTIONS);
  const { equation, mesh, degree, elements, aimsAtValues } = options;
  return new ConformingSpace(formulate(equation, mesh, degree, elements, aimsAtValues), mesh);
}
