"""Solves one symmetric positive definite system with PETSc. Every MPI rank runs this file.

    driver.py --check                          exits with 0, and prints the path of Python, if petsc4py loads
    driver.py FOLDER RANKS [PETSc options...]  reads matrix.bin, load.bin and, if it is there, guess.bin

A solve leaves solution.bin and report.json in the folder. A failure leaves its cause in report.json.
"""

import glob
import json
import os
import sys

MATRIX_CLASS = 1211216
DIRECT_METHODS = ("cholesky", "lu")
# Values of MUMPS's INFOG(1).
WORKSPACE_TOO_SMALL = (-8, -9, -17, -20)
NOT_DEFINITE = (-6, -10, -40)
# An allocation failed in the analysis (-5, -7) or later (-13), or the limit ICNTL(23) is too low (-19).
OUT_OF_MEMORY = (-5, -7, -13, -19)


class Failure(Exception):
    """A fault that all ranks meet together."""

    def __init__(self, message, **details):
        super().__init__(message)
        self.details = details


def import_petsc4py():
    try:
        import petsc4py
    except ImportError:
        # Debian's Python looks in /usr/lib/petsc, a link that only PETSc's development package makes.
        if os.environ.get("PETSC_DIR") or sys.base_prefix != "/usr":
            raise
        sys.path += sorted(glob.glob("/usr/lib/petscdir/petsc*/*-real/lib/python3/dist-packages"))
        import petsc4py
    return petsc4py


def check():
    """Loads PETSc's libraries without starting MPI, which a login node may forbid."""
    import_petsc4py()
    import numpy
    from petsc4py.lib import ImportPETSc

    if ImportPETSc().ScalarType is not numpy.float64:
        sys.exit("its PETSc does not compute in real double precision")
    print(sys.executable)


def read_own_rows(path):
    """MatLoad would send every row through rank 0, and reads only files of its own index width."""
    index = numpy.dtype(">i4" if numpy.fromfile(path, ">i4", 1)[0] == MATRIX_CLASS else ">i8")
    _, size, _, entries = map(int, numpy.fromfile(path, index, 4))
    first, end = (size * rank // world.size for rank in (world.rank, world.rank + 1))
    lengths = numpy.memmap(path, index, "r", 4 * index.itemsize, (size,))
    skipped = int(lengths[:first].sum(dtype=numpy.int64))
    starts = numpy.concatenate(([0], numpy.cumsum(lengths[first:end], dtype=numpy.int64)))
    count = int(starts[-1])
    if count > numpy.iinfo(PETSc.IntType).max:
        raise OverflowError(f"{count} entries are too many for one rank; use more ranks, or a PETSc with 64-bit indices")
    columns_at = (4 + size + skipped) * index.itemsize
    values_at = (4 + size + entries) * index.itemsize + 8 * skipped
    columns = numpy.fromfile(path, index, count, offset=columns_at).astype(PETSc.IntType)
    values = numpy.fromfile(path, ">f8", count, offset=values_at).astype(float)
    sizes = (end - first, size)
    return PETSc.Mat().createAIJ((sizes, sizes), csr=(starts.astype(PETSc.IntType), columns, values), comm=world)


def read_own_entries(path, matrix):
    vector = matrix.createVecLeft()
    first, end = vector.getOwnershipRange()
    header = os.path.getsize(path) - 8 * vector.getSize()
    vector.array[:] = numpy.fromfile(path, ">f8", end - first, offset=header + 8 * first)
    return vector


def create_solver(matrix):
    """MUMPS Cholesky, unless the options say otherwise. Any other preconditioner gets conjugate gradients."""
    options = PETSc.Options()
    method = options.getString("pc_type", "cholesky")
    solver = PETSc.KSP().create(world)
    solver.setOperators(matrix)
    solver.setTolerances(rtol=1e-12, max_it=min(1000 + 10 * matrix.getSize()[0], 2**31 - 1))
    solver.setType("preonly" if method in DIRECT_METHODS else "cg")
    if options.getString("ksp_type", solver.getType()) == "cg":
        solver.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
    if method in DIRECT_METHODS:
        solver.getPC().setType(method)
        if not options.hasName("pc_factor_mat_solver_type"):
            solver.getPC().setFactorSolverType("mumps")
    solver.setFromOptions()
    return solver


def needed_bytes(factor):
    """MUMPS's estimate for the factorisation. If the analysis failed there is none, so take the array that it asked for."""
    entries = factor.getMumpsInfog(2)
    # A negative size counts millions.
    return 1e6 * factor.getMumpsInfog(17) or 8 * max(entries, -1e6 * entries)


def factor_with_mumps(solver):
    preconditioner = solver.getPC()
    if not PETSc.Sys.hasExternalPackage("mumps"):
        raise Failure("this PETSc was built without MUMPS; choose another method, such as -pc_type bjacobi")
    solver.setUp()
    factor = preconditioner.getFactorMatrix()
    status = factor.getMumpsInfog(1)
    negative_pivots = factor.getMumpsInfog(12) if status >= 0 and preconditioner.getType() == "cholesky" else 0
    if status in NOT_DEFINITE or negative_pivots > 0:
        raise Failure("the matrix is not positive definite", indefinite=True)
    if status in OUT_OF_MEMORY:
        raise Failure("MUMPS ran out of memory", neededBytes=needed_bytes(factor))
    if status < 0:
        advice = "; give it more workspace, as with -mat_mumps_icntl_14 100" if status in WORKSPACE_TOO_SMALL else ""
        raise Failure(f"MUMPS failed with INFOG(1) = {status} and INFOG(2) = {factor.getMumpsInfog(2)}{advice}")


def solve(folder, ranks):
    if world.size != ranks:
        raise Failure(f"PETSc sees {world.size} of {ranks} ranks; the launcher must belong to the MPI that PETSc uses")
    matrix = read_own_rows(os.path.join(folder, "matrix.bin"))
    load = read_own_entries(os.path.join(folder, "load.bin"), matrix)
    # With a unit diagonal, a tolerance means the same in small cells as in large ones.
    scale = matrix.getDiagonal()
    scale.sqrtabs()
    scale.reciprocal()
    matrix.diagonalScale(scale, scale)
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    load.pointwiseMult(load, scale)

    solver = create_solver(matrix)
    direct = solver.getType() == "preonly"
    solution = matrix.createVecRight()
    guess = os.path.join(folder, "guess.bin")
    if not direct and os.path.exists(guess):
        solution.pointwiseDivide(read_own_entries(guess, matrix), scale)
        solver.setInitialGuessNonzero(True)
    if solver.getPC().getType() in DIRECT_METHODS and solver.getPC().getFactorSolverType() == "mumps":
        factor_with_mumps(solver)
    solver.solve(load, solution)
    reason, iterations = solver.getConvergedReason(), solver.getIterationNumber()
    if reason <= 0:
        name = next((name for name, code in vars(PETSc.KSP.ConvergedReason).items() if code == reason), reason)
        raise Failure(f"the solver diverged after {iterations} iterations (KSP_{name})")

    solution.pointwiseMult(solution, scale)
    viewer = PETSc.Viewer().createBinary(os.path.join(folder, "solution.bin"), "w", comm=world)
    solution.view(viewer)
    viewer.destroy()
    return {"iterations": 0 if direct else iterations, "tolerance": solver.getTolerances()[0]}


def write_report(folder, report):
    """Several ranks may fail at once, so each writes a file of its own and renames it."""
    draft = os.path.join(folder, f"report-{world.rank}-{os.getpid()}")
    with open(draft, "w") as file:
        json.dump(report, file)
    os.replace(draft, os.path.join(folder, "report.json"))


def main(folder, ranks):
    try:
        report = solve(folder, ranks)
    except Failure as error:
        report = {"failure": str(error), **error.details}
    except Exception as error:
        write_report(folder, {"failure": str(error).strip() or type(error).__name__})
        # A normal exit would wait for the other ranks, which may be waiting for this one.
        os._exit(1)
    if world.rank == 0:
        write_report(folder, report)


if sys.argv[1] == "--check":
    check()
else:
    import_petsc4py().init([sys.argv[0], *sys.argv[3:]])
    import numpy
    from petsc4py import PETSc

    world = PETSc.COMM_WORLD
    main(sys.argv[1], int(sys.argv[2]))
