import { type EquationPlugin, equationPlugin, periodicSetting, type Setting, setting } from "@st/core";
import { heat } from "./heat.js";

const { choice, either, group, matrix, named, required, scalar, vector } = setting;

/** Lets the expressions of a setting use u. */
const withU = <Value>(plain: Setting<Value>): Setting<Value> => setting.dependent(plain, ["u"]);

const transfer = required(withU(scalar("α, the heat transfer coefficient")));

const robin = either([
  group({ coefficient: transfer, value: required(withU(scalar("g"))) }, "n·(diffusion ∇u) + αu = g"),
  group(
    { coefficient: transfer, ambient: required(withU(scalar("The value of u outside"))) },
    "n·(diffusion ∇u) = α(ambient − u)",
  ),
]);

const condition = either([
  group({ dirichlet: required(scalar("The value of u")) }),
  group({ neumann: required(withU(scalar("The inflow n·(diffusion ∇u). It may use u"))) }),
  group({ robin: required(robin) }),
  group({
    contact: required(scalar("On facets inside the domain: the resistance R, so that u jumps by R times the flux")),
  }),
  periodicSetting,
]);

/** The heat equation for problem files. */
export const heatPlugin: EquationPlugin = equationPlugin({
  keys: {
    initial: scalar("u at t = 0, or `periodic` for the solution that ends as it starts. Default 0"),
    symmetry: choice(["axial", "spherical"], "The domain is the section of a body of revolution, with x as the radius"),
    source: withU(
      scalar(
        "The right side of capacity ∂ₜu + div flux + convection·∇u + reaction u = source. It may use u. Default 0",
      ),
    ),
    fluxSource: vector("The right side of −flux − diffusion ∇u = fluxSource. Default 0"),
    capacity: withU(scalar("The positive factor of ∂ₜu. It may use u. Default 1")),
    diffusion: withU(
      matrix("A positive scalar, or a symmetric positive definite matrix by rows. It may use u. Default 1"),
    ),
    convection: withU(vector("The factor of ∇u. It may use u. Default 0")),
    reaction: withU(scalar("The factor of u. It may use u. Default 0")),
    boundary: named(condition, "A condition for each boundary name, and `default`. Without this key, u = 0"),
    weights: choice(
      ["auto", "conservative", "scaled", "none"],
      "The functional: `conservative` loses no heat, `scaled` is plain least squares in any units, `none` has all weights 1",
    ),
  },
  create: heat,
});
