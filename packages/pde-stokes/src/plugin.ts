import { type EquationPlugin, equationPlugin, periodicSetting, setting } from "@st/core";
import { navierStokes, stokes } from "./stokes.js";

const { choice, either, group, named, required, scalar, vector } = setting;

const condition = either([
  choice(["slip", "no-slip"], "u·n = 0 with no tangential traction, or u = 0"),
  group({ dirichlet: required(vector("The velocity")) }),
  group({ traction: required(vector("stress·n with the outward normal; 0 is a free outflow")) }),
  periodicSetting,
]);

/** The Stokes equations for problem files. */
export const stokesPlugin: EquationPlugin = equationPlugin({
  keys: {
    density: scalar("The positive mass per volume. Default 1"),
    viscosity: scalar("The positive dynamic viscosity μ in stress = μ(∇u + ∇uᵀ) − pressure I. Default 1"),
    source: vector("The force per volume in density ∂ₜu − div stress = source. Default 0"),
    initial: vector("u at t = 0. Default 0"),
    boundary: named(condition, "A condition for each boundary name, and `default`. Without this key, slip"),
    weights: choice(
      ["auto", "conservative", "scaled", "none"],
      "The functional: `conservative` loses no fluid, `scaled` is plain least squares in any units, `none` has all weights 1",
    ),
  },
  create: stokes,
});

/** The Navier-Stokes equations for problem files. They have the keys of the Stokes equations. */
export const navierStokesPlugin: EquationPlugin = { keys: stokesPlugin.keys, create: navierStokes };
