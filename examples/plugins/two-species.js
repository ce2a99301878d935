// Two species that diffuse in a closed vessel and turn into each other, a ⇌ b.
import { atStart, div, dt, everywhere, firstOrderSystem, grad, inCylinder, minus, normal } from "@st/core";
import { equationPlugin, prescribe, scalar, setting, sum, times, vector } from "@st/core";
import { continuousElement, parabolicElements } from "@st/elements";

export function twoSpecies({ diffusionA = 1, diffusionB = 1, forward = 1, backward = 1, initialA, initialB }) {
  return firstOrderSystem({
    name: "two-species",
    fields: { a: scalar, b: scalar, fluxA: vector, fluxB: vector },
    residuals({ a, b, fluxA, fluxB }) {
      const conversion = minus(times(forward, a), times(backward, b));
      const species = (u, flux, diffusion, loss, initial) => [
        inCylinder(sum(dt(u), div(flux), loss)),
        inCylinder(sum(flux, times(diffusion, grad(u))), 0, { weight: 1 / diffusion }),
        atStart(u, initial),
        prescribe(everywhere, normal(flux)),
      ];
      return [
        ...species(a, fluxA, diffusionA, conversion, initialA),
        ...species(b, fluxB, diffusionB, times(-1, conversion), initialB),
      ];
    },
    elements(cell, degree) {
      const u = continuousElement(cell, degree);
      const d = cell.factors[1]; // Simplices have only one factor.
      const flux = d ? parabolicElements(d, degree.time - 1, degree.space).flux : u;
      return { a: u, b: u, fluxA: flux, fluxB: flux };
    },
    diffusivity: () => Math.min(diffusionA, diffusionB),
  });
}

const [size, rate, data] = [setting.number({ above: 0 }), setting.number({ atLeast: 0 }), setting.scalar()];
const keys = { diffusionA: size, diffusionB: size, forward: rate, backward: rate, initialA: data, initialB: data };

export default { equations: { "two-species": equationPlugin({ keys, create: twoSpecies }) } };
