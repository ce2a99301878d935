import { type EquationPlugin, equationPlugin, periodicSetting, setting } from "@st/core";
import { custom } from "./custom.js";
import { RANK_NAMES } from "./options.js";

const { choice, either, flag, group, list, named, required, scalar, text } = setting;

const rank = choice(RANK_NAMES);
const field = either([rank, group({ rank: required(rank), where: text("The region on which alone the field lives") })]);

const residual = group({
  equation: required(text("Two sides with = between them, as in flux + grad(u) = 0")),
  where: either(
    [text(), list(text())],
    "start, end, boundary, or names of regions or boundaries. By default everywhere",
  ),
  weight: scalar("The positive factor of the squared residual. Default 1"),
  exactly: flag("Builds a boundary condition into the space"),
  conserved: flag("Marks a balance law"),
  regularizing: flag("Leaves the residual out of eta"),
});

/** `equation: custom` for problem files. */
export const customPlugin: EquationPlugin = equationPlugin({
  keys: {
    fields: required(named(field, "The unknown fields, as in {u: scalar, flux: vector}")),
    residuals: required(list(either([text(), residual]), "The equations, initial values and boundary conditions")),
    coefficients: named(scalar(), "Known scalars that the residuals may name. They may differ by region"),
    boundary: named(periodicSetting, "Joins sides, as in {xmin: {periodic: xmax}}. Other conditions are residuals"),
    diffusivity: scalar("The κ of the scale t ~ x²/κ of a parabolic system. By default it is read from the residuals"),
  },
  create: (values, { domain }, expressions) => custom(values, domain, expressions),
});
