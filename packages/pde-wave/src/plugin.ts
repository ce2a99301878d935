import { type EquationPlugin, equationPlugin, periodicSetting, setting } from "@st/core";
import { wave } from "./wave.js";

const { choice, either, group, named, required, scalar, vector } = setting;

const condition = either([
  choice(["absorbing"], "sigma·n + speed v = 0, which lets waves leave"),
  group({ dirichlet: required(scalar("The value of v")) }),
  group({ neumann: required(scalar("sigma·n with the outward normal")) }),
  group({ absorbing: required(scalar("sigma·n + speed v, which lets waves leave and sends one in")) }),
  periodicSetting,
]);

/** The wave equation for problem files. */
export const wavePlugin: EquationPlugin = equationPlugin({
  keys: {
    speed: scalar("The positive wave speed, in ∂ₜsigma = speed² ∇v. Default 1"),
    source: scalar("The right side of ∂ₜv − div sigma = source. Default 0"),
    initial: group({
      u: scalar("The displacement at t = 0, in place of sigma. With it, even if it is 0, the solution has the field u"),
      v: scalar("v at t = 0. Default 0"),
      sigma: vector("sigma at t = 0. Default 0"),
    }),
    boundary: named(condition, "A condition for each boundary name, and `default`. Without this key, v = 0"),
    weights: choice(
      ["auto", "scaled", "none"],
      "`auto`, or `scaled`, makes the solution independent of units; `none` sets all weights to 1",
    ),
  },
  create: wave,
});
