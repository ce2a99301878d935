/**
 * The keys by which an `InputError` names the setting at fault. They are the paths of those settings in a problem file,
 * so that `@st/problem` can point to the line, and programs may rely on them. No other file below `@st/problem` spells
 * them out, and a test there checks each against the schema.
 */
export const SettingKey = {
  box: "domain.box",
  divisions: "domain.divisions",
  timeIntervals: "initialMesh.timeIntervals",
  times: "initialMesh.times",
  mesh: "discretization.mesh",
  degree: "discretization.degree",
  /** Followed by a dot and the name of a field. */
  elements: "discretization.fields",
  strategy: "refinement.strategy",
  theta: "refinement.theta",
  maxDofs: "refinement.maxDofs",
  maxSteps: "refinement.maxSteps",
  maxSeconds: "refinement.maxSeconds",
  tolerance: "refinement.tolerance",
  solverTolerance: "solver.tolerance",
  solverIterations: "solver.maxIterations",
} as const;
