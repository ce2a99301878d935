import { asCoefficients, atFieldValues, InputError, type Residual, unitSquare, valueAt } from "@st/core";
import { compileFormula, ExpressionError } from "@st/expression";
import fc from "fast-check";
import { expect, test } from "vitest";
import { custom } from "../src/index.js";

const domain = unitSquare();
const fields = { u: "scalar", v: "vector", s: "matrix" } as const;

function residualOf(equation: string) {
  const posed = custom({ fields, residuals: [{ equation, where: "boundary" }, "u*v = s*v"] }, domain);
  return posed.residuals({}, { domain, endTime: 1 })[0];
}

/** Whether the text is accepted. If not, the error must be one for the user that points into it. */
function isAccepted(text: string): boolean {
  try {
    residualOf(text);
    return true;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    expect(error).toMatchObject({ expression: text, key: "residuals[0].equation" });
    expect(error.offset).toBeGreaterThanOrEqual(0);
    expect(error.offset).toBeLessThanOrEqual(text.length);
    return false;
  }
}

const operators = "dt grad div curl dx dz trace transpose deviator normal tangential sin".split(" ");

test("any string of tokens is read, or refused with its place", () => {
  const words = [
    ..."u v s v_x s_xy identity x 0 2 1e999 ² constructor __proto__ _0 dot outer".split(" "),
    ...operators,
  ];
  const token = fc.oneof(
    fc.constantFrom(...words),
    fc.constantFrom(..."+-*/^()[],=?:<! "),
    fc.string({ maxLength: 2 }),
  );
  const side = fc.array(token, { maxLength: 7 }).map((tokens) => tokens.join(""));
  for (const [left, right] of fc.sample(fc.tuple(side, side), { seed: 1, numRuns: 1500 }))
    isAccepted(`u ${left} = ${right}`);
});

test("any well-formed tree is read, or refused with its place", () => {
  const { tree } = fc.letrec<{ tree: string }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("u", "v", "s", "v_y", "identity", "x", "0", "2"),
      fc.tuple(fc.constantFrom(...operators, "-", ""), tie("tree")).map(([name, a]) => `${name}(${a})`),
      fc.tuple(tie("tree"), fc.constantFrom(..."+-*/^"), tie("tree")).map((parts) => parts.join("")),
      fc
        .tuple(fc.constantFrom("dot(#)", "outer(#)", "[#]"), tie("tree"), tie("tree"))
        .map(([form, a, b]) => form.replace("#", `${a}, ${b}`)),
    ),
  }));
  const accepted = fc.sample(tree, { seed: 2, numRuns: 1000 }).filter((text) => isAccepted(`${text} = 0`));
  expect(accepted.length).toBeGreaterThan(100);
});

test("a scalar residual has the value that its text has as a plain formula", () => {
  const { tree } = fc.letrec<{ tree: string }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("u", "u", "x", "3", "u^2", "2^-u"),
      fc.tuple(fc.constantFrom("-", "", "cos"), tie("tree")).map(([name, a]) => `${name}(${a})`),
      fc
        .tuple(tie("tree"), fc.constantFrom("+", "-", "*", "*-", "/u*", "/3/x*", "/(1+x)-"), tie("tree"))
        .map((parts) => parts.join("")),
    ),
  }));
  for (const [left, right] of fc.sample(fc.tuple(tree, tree), { seed: 3, numRuns: 300 })) {
    const residual = residualOf(`u + ${left} = ${right}`) as Residual;
    const [own, source] = [asCoefficients(residual.expression)[0], residual.source[0]].map((data) =>
      valueAt(atFieldValues(data, { u: 0.7 }) as number, [0, 0.3]),
    );
    const expected = compileFormula(`u + ${left} - (${right})`, ["u"]).evaluate(0, 0.3, 0, 0, [0.7]);
    expect(Math.abs(own - source - expected), `${left} = ${right}`).toBeLessThan(
      1e-10 * (1 + Math.abs(own) + Math.abs(source)),
    );
  }
});

test.each([
  ["brackets", `${"(".repeat(5000)}u${")".repeat(5000)} = 0`],
  ["factors", `${"u*".repeat(5000)}u = 0`],
  ["terms", `${"tangential(".repeat(40)}v${")".repeat(40)} = 0`],
  ["characters", `u = ${"1+".repeat(60_000)}1`],
])("too many %s are refused", (_, text) => {
  expect(() => residualOf(text)).toThrow(InputError);
  expect(() => residualOf(text)).toThrow(/limit/);
});
