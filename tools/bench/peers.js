// The native peers, each at the fastest of its settings. One that is not installed gives `{name, missing: true}`.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { refineUniformly, unitSquare } from "../../packages/core/dist/index.js";
import { simplexMesh } from "../../packages/mesh-simplex/dist/index.js";
import { execute, folder, median, repeat, repeatUnlessLong } from "./programs.js";

/** Debian's packages belong to this Python, whichever is first on the PATH. */
const PYTHON = process.env.ST_BENCH_PYTHON ?? "/usr/bin/python3";
const COMPILER = process.env.CC ?? "gcc";
/** A peer's solution must have a smaller relative residual than this. */
const LARGEST_RESIDUAL = 1e-7;

function hasModules(modules) {
  const test = "import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
  return execute(PYTHON, ["-c", test, ...modules]).failure === undefined;
}

/** The environment in which OpenBLAS multiplies fastest. On a processor newer than itself, its own choice can be slow. */
function fastestBlas() {
  const own = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith("OPENBLAS_")));
  const flags = existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "utf8") : "";
  const kernels = Object.entries({ avx512f: "SkylakeX", avx2: "Haswell" }).filter(([flag]) => flags.includes(flag));
  const timed = [own, ...kernels.map(([, name]) => ({ ...own, OPENBLAS_CORETYPE: name }))].map((env) => {
    const { records } = execute(PYTHON, [join(folder, "blas.py")], { env: { ...env, OPENBLAS_NUM_THREADS: "1" } });
    return { env, seconds: records[0]?.seconds ?? Infinity };
  });
  return timed.reduce((best, other) => (other.seconds < best.seconds ? other : best)).env;
}

export class Peers {
  #blas;
  #cholmod;

  constructor({ scratch, threads, repeats, quick }) {
    Object.assign(this, { scratch, threads, repeats, quick });
  }

  /** The BLAS kernels that the peers ran on, if any of them ran. */
  get kernels() {
    return this.#blas && (this.#blas.OPENBLAS_CORETYPE ?? "its own choice");
  }

  /** CHOLMOD's analysis, factorisation and solve of a Matrix Market file. */
  cholmod(matrix) {
    const program = join(this.scratch, "cholmod");
    const flags = ["-O2", "-I/usr/include/suitesparse", join(folder, "cholmod.c"), "-o", program, "-lcholmod", "-lm"];
    this.#cholmod ??= execute(COMPILER, flags).failure === undefined;
    if (!this.#cholmod) return { name: "CHOLMOD", missing: true };
    const choices = { ordering: ["metis", "amd"], threads: [this.threads, 1], method: ["supernodal", "simplicial"] };
    return this.#tuned("CHOLMOD", choices, ({ ordering, method, threads }, seconds) =>
      execute(program, [matrix, ordering, method], { env: this.#environment(threads), seconds }),
    );
  }

  /** The same for MUMPS. */
  mumps(matrix) {
    if (!hasModules(["petsc4py", "mpi4py", "scipy"])) return { name: "MUMPS", missing: true };
    const { failure } = this.#python("mumps.py", ["convert", matrix], 1);
    if (failure !== undefined) throw new Error(`MUMPS could not read the matrix: ${failure}`);
    const choices = { ordering: ["scotch", "amf", "pord"], ranks: this.#ranks() };
    return this.#tuned("MUMPS", choices, ({ ordering, ranks }, seconds) =>
      this.#python("mumps.py", ["solve", matrix, ordering], ranks, seconds),
    );
  }

  /** DOLFINx's set-up and assembly for the cone, on our simplices after so many uniform refinements. */
  dolfinxAssembly(refinements) {
    if (!hasModules(["dolfinx"])) return { name: "DOLFINx", missing: true };
    const mesh = this.#writeMesh(refinements);
    return this.#tuned("DOLFINx", { ranks: this.#ranks() }, ({ ranks }, seconds) =>
      this.#python("dolfinx_cone.py", ["assemble", mesh], ranks, seconds),
    );
  }

  /** The `dofs` and `eta` of DOLFINx on such a mesh; undefined if it is missing. */
  dolfinxEta(refinements) {
    if (!hasModules(["dolfinx"])) return undefined;
    const { records, failure } = this.#python("dolfinx_cone.py", ["solve", this.#writeMesh(refinements)], 1);
    if (failure !== undefined) throw new Error(`DOLFINx failed: ${failure}`);
    return records[0];
  }

  /** The steps that DOLFINx finishes on the cone within a time, in several ways of refining and solving. */
  dolfinxSteps(seconds) {
    const mesh = this.#writeMesh(0);
    const [most] = this.#ranks();
    const ways = [
      ...this.#ranks().map((ranks) => ["adaptive", "mumps", ranks]),
      ...(this.quick
        ? []
        : [
            ["adaptive", "hypre", most],
            ["uniform", "mumps", most],
          ]),
    ];
    return ways.flatMap(([strategy, solver, ranks]) => {
      const args = ["refine", mesh, strategy, solver, String(seconds)];
      const { records, failure, signal } = this.#python("dolfinx_cone.py", args, ranks);
      // Only its own alarm may end it, or a crash would pass for slowness.
      if (signal !== "SIGALRM" && !/signal 14/.test(failure)) throw new Error(`DOLFINx failed: ${failure}`);
      return records.map((step) => ({ ...step, settings: `${strategy}, ${solver}, ranks ${ranks}` }));
    });
  }

  /** Runs of dolfinx_heat.py on a job, each a whole process with at most `seconds`; undefined if DOLFINx is missing. */
  dolfinxHeat(job, repeats, seconds) {
    if (!hasModules(["dolfinx", "meshio"])) return undefined;
    const run = (settings, limit) => {
      const options = { env: this.#environment(1), input: JSON.stringify(settings), seconds: limit };
      const { records, wall, late, failure } = execute(PYTHON, [join(folder, "dolfinx_heat.py")], options);
      if (failure !== undefined && !late) throw new Error(`DOLFINx failed: ${failure}`);
      return { ...records[0], wall, late };
    };
    // This run fills the cache of compiled forms. It has no limit, since a compiler that is cut short leaves the cache locked.
    run({ ...job, compileOnly: true });
    return repeatUnlessLong(repeats, () => run(job, seconds));
  }

  #ranks() {
    return this.threads > 1 && execute("mpiexec", ["--version"]).failure === undefined ? [this.threads, 1] : [1];
  }

  #environment(threads) {
    this.#blas ??= fastestBlas();
    const count = String(threads);
    // Containers often have no other user than root, and Open MPI counts cores where we count threads.
    const mpi = {
      OMPI_ALLOW_RUN_AS_ROOT: "1",
      OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
      OMPI_MCA_rmaps_base_oversubscribe: "1",
    };
    const local = { OMPI_MCA_btl: "self,vader", OMPI_MCA_mpi_yield_when_idle: "1" };
    return {
      ...mpi,
      ...local,
      ...this.#blas,
      OPENBLAS_NUM_THREADS: count,
      OMP_NUM_THREADS: count,
      SCOTCH_PTHREAD_NUMBER: count,
      OMP_THREAD_LIMIT: count,
    };
  }

  /** The threads are shared out among the ranks. */
  #python(script, args, ranks, seconds) {
    const [program, ...launch] = ranks > 1 ? ["mpiexec", "-n", String(ranks), PYTHON] : [PYTHON];
    const env = this.#environment(Math.floor(this.threads / ranks));
    return execute(program, [...launch, join(folder, script), ...args], { env, seconds });
  }

  /** Tries the choices for one setting after the other, keeps the fastest, and repeats it. */
  #tuned(name, choices, run) {
    const attempt = (settings, seconds) => {
      const { records, wall, failure } = run(settings, seconds);
      const inaccurate = records[0]?.residual > LARGEST_RESIDUAL ? `its residual is ${records[0].residual}` : undefined;
      return { total: Infinity, ...records[0], wall, settings, failure: failure ?? inaccurate };
    };
    let best = attempt(Object.fromEntries(Object.entries(choices).map(([key, [first]]) => [key, first])));
    for (const [key, values] of this.quick ? [] : Object.entries(choices)) {
      for (const value of [...new Set(values)].slice(1)) {
        const working = best.failure === undefined;
        // A trial that has lost already is cut short.
        const trial = attempt({ ...best.settings, [key]: value }, working ? 1.1 * best.wall + 1 : undefined);
        if (trial.failure === undefined && (!working || trial.total < best.total)) best = trial;
      }
    }
    const runs = [best, ...repeat(this.repeats - 1, () => attempt(best.settings))];
    for (const { failure } of runs) if (failure !== undefined) throw new Error(`${name} failed: ${failure}`);
    const settings = Object.entries(best.settings).map(([key, value]) =>
      typeof value === "number" ? `${key} ${value}` : value,
    );
    return {
      name: `${name} (${settings.join(", ")})`,
      dofs: best.size,
      seconds: median(runs, ({ total }) => total),
      peakBytes: median(runs, ({ peakBytes }) => peakBytes),
    };
  }

  /** Writes the points and the tetrahedra of a mesh as raw numbers, and returns the stem of the two files. */
  #writeMesh(refinements) {
    const mesh = refineUniformly(simplexMesh(unitSquare()), refinements);
    const { ids, count } = mesh.entities(mesh.reference.vertices);
    const numbers = new Int32Array(count).fill(-1);
    const points = [];
    const cells = ids.map((id, place) => {
      if (numbers[id] >= 0) return numbers[id];
      const [cell, corner] = [place >> 2, place & 3];
      for (let i = 0; i < 3; i++) {
        const edge = corner > 0 ? mesh.jacobians[9 * mesh.shapes[cell] + 3 * i + corner - 1] : 0;
        points.push(mesh.origins[3 * cell + i] + edge);
      }
      return (numbers[id] = points.length / 3 - 1);
    });
    const stem = join(this.scratch, `cone-${refinements}`);
    writeFileSync(`${stem}.points`, Float64Array.from(points));
    writeFileSync(`${stem}.cells`, cells);
    return stem;
  }
}
