import { dorfler, maximum } from "@st/adapt";
import { setting } from "@st/core";
import { namedElements } from "@st/elements/internal";
import { cgSolver, choleskySolver } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { customPlugin } from "@st/pde-custom";
import { heatPlugin } from "@st/pde-heat";
import { navierStokesPlugin, stokesPlugin } from "@st/pde-stokes";
import { wavePlugin } from "@st/pde-wave";
import { autoSolver } from "@st/solver-auto";
import { multigridSolver } from "@st/solver-multigrid";
import { productSolver } from "@st/solver-product";
import { type Plugin, solverPlugin } from "./plugin.js";

const auto = solverPlugin({ create: (_, resources) => autoSolver(resources) });

const cholesky = solverPlugin({ create: (_, resources) => choleskySolver(resources) });

const cg = solverPlugin({
  keys: {
    tolerance: setting.number({ above: 0, below: 1 }, "The residual relative to the load. Default 1e-12"),
    maxIterations: setting.number({ integer: true, above: 0 }, "By default 1000 plus ten times the dofs"),
  },
  create: (options) => cgSolver(options),
});

const multigrid = solverPlugin({
  keys: {
    tolerance: setting.number({ above: 0, below: 1 }, "The algebraic error relative to eta. Default 5e-5"),
    maxIterations: setting.number({ integer: true, above: 0 }, "Default 200"),
  },
  create: (options, resources) => multigridSolver({ ...options, ...resources }),
});

const product = solverPlugin({
  keys: {
    tolerance: setting.number({ above: 0, below: 1 }, "The algebraic error relative to eta. Default 5e-5"),
    maxIterations: setting.number({ integer: true, above: 0 }, "Default 500"),
  },
  create: (options, resources) => productSolver({ ...options, ...resources }),
});

/** What every problem file can name. */
export const builtIn: Plugin = {
  equations: {
    heat: heatPlugin,
    stokes: stokesPlugin,
    "navier-stokes": navierStokesPlugin,
    wave: wavePlugin,
    custom: customPlugin,
  },
  elements: namedElements,
  meshes: { prism: prismMesh, simplex: simplexMesh },
  markings: { dorfler, maximum },
  solvers: { auto, cholesky, cg, multigrid, product },
};
