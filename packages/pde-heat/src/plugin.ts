import { type EquationPlugin, equationPlugin, setting } from "@st/core";
import { heat } from "./heat.js";

const { choice, either, group, matrix, named, required, scalar, vector } = setting;

const robin = group({ coefficient: required(scalar("α")), value: required(scalar("g")) }, "n·(diffusion ∇u) + αu = g");

const condition = either([
  group({ dirichlet: required(scalar("The value of u")) }),
  group({ neumann: required(scalar("The inflow n·(diffusion ∇u)")) }),
  group({ robin: required(robin) }),
]);

/** The heat equation for problem files. */
export const heatPlugin: EquationPlugin = equationPlugin({
  keys: {
    initial: scalar("u at t = 0. Default 0"),
    source: scalar("The right side of capacity ∂ₜu + div flux + convection·∇u + reaction u = source. Default 0"),
    fluxSource: vector("The right side of −flux − diffusion ∇u = fluxSource. Default 0"),
    capacity: scalar("The positive factor of ∂ₜu. Default 1"),
    diffusion: matrix("A positive scalar, or a symmetric positive definite matrix by rows. Default 1"),
    convection: vector("The factor of ∇u. Default 0"),
    reaction: scalar("The factor of u. Default 0"),
    boundary: named(condition, "A condition for each boundary name, and `default`. Without this key, u = 0"),
    weights: choice(
      ["auto", "conservative", "scaled", "none"],
      "The functional: `conservative` loses no heat, `scaled` is plain least squares in any units, `none` has all weights 1",
    ),
  },
  create: heat,
});
