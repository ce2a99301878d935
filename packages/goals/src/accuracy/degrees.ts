import { type Cylinder, type Degree, dependsOnFields, type Elements, type Equation } from "@st/core";
import { fieldExpression, traitsOf } from "@st/core/internal";

/** The ladder of the error bars needs one degree below its top. */
const LEAST_TOP_DEGREE = 2;
const TIME_DEGREE = 4;
/** By d: the most cells of the spatial mesh for which degree 4, and degree 3, is the fastest way to an answer. */
const MOST_CELLS = [
  { quartic: 2000, cubic: Infinity },
  { quartic: 0, cubic: 2000 },
  { quartic: 100, cubic: 1000 },
];

/** The same for the components of all fields: 4 are those of heat in three dimensions, and 12 those of a flow. */
const MOST_COMPONENTS = { quartic: 4, cubic: 12 };
const WAVE_DEGREE: Degree = { time: 6, space: 6 };
const MOST_CELLS_FOR_WAVES = 100;
const MOST_CELLS_FOR_FRONTS = 200;

/** Whether errors die out on their way, and do not travel as waves do. */
export function isDiffusive(equation: Equation): boolean {
  return traitsOf(equation).dampsErrors || equation.steady === true;
}

/** Whether a source inside the cylinder depends on the solution, as in a reaction that forms fronts and patterns. */
function formsFronts(equation: Equation, cylinder: Cylinder): boolean {
  const { domain } = cylinder;
  const fields = Object.entries(equation.fields).map(([name, rank]) => [
    name,
    fieldExpression(name, rank, domain.dimension),
  ]);
  const conditions = equation.residuals(Object.fromEntries(fields), cylinder);
  return conditions
    .filter((condition) => condition.kind === "residual")
    .some(({ place, source }) => place === "cylinder" && source.some((part) => dependsOnFields(part, domain)));
}

/**
 * The degrees that a run with an accuracy takes by default, if its first mesh has so many cells in space. A fine mesh is
 * detailed enough with a lower degree.
 */
export function degreeForAccuracy(
  equation: Equation,
  cylinder: Cylinder,
  cellCount = cylinder.domain.cellCount,
): Degree {
  const { dimension } = cylinder.domain;
  // Least squares damps a wave over many periods, and a high degree is the cheapest cure.
  if (!isDiffusive(equation) && dimension === 1 && cellCount <= MOST_CELLS_FOR_WAVES) return WAVE_DEGREE;
  const { quartic, cubic } = MOST_CELLS[dimension - 1];
  const components = Object.values(equation.fields).reduce((sum: number, rank) => sum + dimension ** rank, 0);
  // The small delays of a front add up, as those of a wave do.
  const hasFronts = dimension === 2 && cellCount <= MOST_CELLS_FOR_FRONTS && formsFronts(equation, cylinder);
  if ((cellCount <= quartic || hasFronts) && components <= MOST_COMPONENTS.quartic)
    return { time: TIME_DEGREE, space: 4 };
  return { time: TIME_DEGREE, space: cellCount <= cubic && components <= MOST_COMPONENTS.cubic ? 3 : 2 };
}

/** The degree of the ladder's top rung, for a run with this degree and these replaced elements. */
export function topDegree(degree: Degree, elements: Elements): Degree {
  const replaced = Object.values(elements).map(({ degrees }) => degrees);
  const top = (own: number, factor: number): number =>
    Math.max(own, LEAST_TOP_DEGREE, ...replaced.map((degrees) => degrees[factor] + 1));
  return { time: top(degree.time, 0), space: top(degree.space, 1) };
}
