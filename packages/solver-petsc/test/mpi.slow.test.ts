// Needs Debian's python3-petsc4py. Every rank runs on this machine.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { assemble, createSpace } from "@st/fosls";
import { refineUniformly, unitSquare } from "@st/core";
import { choleskySolver, MemoryLimitError, NotPositiveDefiniteError } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { petscSolver } from "@st/solver-petsc";
import { expect, onTestFinished, test, vi } from "vitest";
import { grid, manufacture } from "../../linalg/test/systems.js";
import { writeMatrix, writeVector } from "../src/binary.js";
import { findPython } from "../src/installation.js";
import { sandbox, sparse } from "./support.js";

const mesh = refineUniformly(prismMesh(unitSquare()), 2);
const system = assemble(createSpace({ equation: heat({ initial: 1, source: 1 }), mesh }));
const expected = (await choleskySolver().solve(system)).values;

function expectSolution(values) {
  const largest = (vector) => Math.max(...vector.map(Math.abs));
  expect(largest(values.map((value, i) => value - expected[i]))).toBeLessThan(1e-9 * largest(expected));
}

test("PETSc's own MatLoad and VecLoad read the files", async () => {
  const { folder } = sandbox();
  await writeMatrix(join(folder, "A"), sparse([[4], [0, 5], [1, -2, 6]]));
  await writeVector(join(folder, "x"), Float64Array.of(1, 10, 100));
  const program = `
import glob, sys
sys.path += glob.glob("/usr/lib/petscdir/petsc*/*-real/lib/python3/dist-packages")
from petsc4py import PETSc
A, x = (kind().load(PETSc.Viewer().createBinary(name)) for kind, name in [(PETSc.Mat, "A"), (PETSc.Vec, "x")])
print((A * x).array.tolist())`;
  const printed = execFileSync(findPython(undefined), ["-c", program], { cwd: folder, encoding: "utf8" });
  expect(JSON.parse(printed)).toEqual([104, -150, 581]);
});

test("more ranks than cores or rows", async () => {
  const small = { matrix: sparse([[2], [1, 2]]), load: Float64Array.of(4, 5) };
  const { values } = await petscSolver({ ranks: 3 }).solve(small);
  expect([...values]).toEqual([expect.closeTo(1, 13), expect.closeTo(2, 13)]);
});

test("petsc4py is found without the link that only PETSc's development package makes", async () => {
  // Without its site module, Python never follows that link.
  const python = sandbox().program("python", 'PYTHONPATH=/usr/lib/python3/dist-packages exec /usr/bin/python3 -S "$@"');
  expect(() => execFileSync(python, ["-c", "import petsc4py"], { stdio: "pipe" })).toThrow("No module named");
  expectSolution((await petscSolver({ python }).solve(system)).values);
});

test("a PETSC_DIR without petsc4py is reported", () => {
  vi.stubEnv("PETSC_DIR", sandbox().folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(() => petscSolver({ python: "/usr/bin/python3" })).toThrow(/No module named 'petsc4py'.*apt-get install/);
});

test("another preconditioner gets conjugate gradients and the start vector", async () => {
  const solver = petscSolver({ ranks: 2, options: "-pc_type bjacobi" });
  const cold = await solver.solve(system);
  const warm = await solver.solve({ ...system, guess: () => expected });
  expectSolution(cold.values);
  expectSolution(warm.values);
  expect(warm.iterations).toBeLessThan(cold.iterations / 10);
});

test.each([
  ["-pc_type jacobi -ksp_max_it 3", /diverged after 3 iterations \(KSP_DIVERGED_(MAX_IT|ITS)\)/],
  ["-pc_type jacobi -ksp_type preonly", /reported success, but/],
  ["-pc_type nonsense", /Unable to find requested PC type nonsense/],
])("%s fails with its cause", async (options, message) => {
  const { scratch, leftovers } = sandbox();
  await expect(petscSolver({ ranks: 2, options, scratch }).solve(system)).rejects.toThrow(message);
  expect(leftovers()).toEqual([]);
});

test.each([
  ["an indefinite", 2],
  ["a singular", 1],
])("%s matrix is refused", async (_, coupling) => {
  const faulty = { matrix: sparse([[1], [coupling, 1]]), load: Float64Array.of(1, 0) };
  await expect(petscSolver({ ranks: 2 }).solve(faulty)).rejects.toThrow(NotPositiveDefiniteError);
});

test("a limit on the memory of MUMPS that is too low is a lack of memory", async () => {
  const { matrix, load } = manufacture(grid([30, 30, 30]).matrix);
  const solver = petscSolver({ options: "-mat_mumps_icntl_23 1" });
  await expect(solver.solve({ matrix, load })).rejects.toThrow(MemoryLimitError);
});

test("a launcher of another MPI, whose ranks do not know each other, is named", async () => {
  const launcher = [sandbox().program("launcher", 'shift 2; exec "$@"')];
  await expect(petscSolver({ ranks: 2, launcher }).solve(system)).rejects.toThrow("PETSc sees 1 of 2 ranks");
});
