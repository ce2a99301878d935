import { Split } from "@st/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dorfler, fittedRate, maximum, parabolicDirection } from "../src/index.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

test("Dörfler marking is minimal", () => {
  const indicators = fc.array(fc.nat(50), { minLength: 1, maxLength: 60 }).filter((values) => sum(values) > 0);
  const property = fc.property(indicators, fc.integer({ min: 1, max: 99 }), (values, percent) => {
    const marks = dorfler(percent / 100)(Float64Array.from(values));
    const [marked, others] = [1, 0].map((mark) => values.filter((_, cell) => marks[cell] === mark));
    expect(100 * sum(marked)).toBeGreaterThanOrEqual(percent * sum(values));
    expect(100 * (sum(marked) - Math.min(...marked))).toBeLessThan(percent * sum(values));
    expect(Math.min(...marked)).toBeGreaterThanOrEqual(Math.max(...others));
  });
  fc.assert(property, { seed: 1 });
});

test("ties do not depend on round-off", () => {
  for (const noise of [0, 1e-13, -1e-13]) {
    expect([...dorfler(0.5)(Float64Array.of(1, 1 + noise, 1 - noise, 1 + 2 * noise))]).toEqual([1, 1, 0, 0]);
    expect([...dorfler(0.5)(Float64Array.of(0.5, 1.5, 3 + noise, 1))]).toEqual([0, 0, 1, 0]);
    expect([...dorfler(0.5)(Float64Array.of(2 + noise, 1, 1))]).toEqual([1, 0, 0]);
  }
});

test("θ = 1 marks every cell, zero indicators none, and other θ are refused", () => {
  expect([...dorfler(1)(Float64Array.of(0, 1))]).toEqual([1, 1]);
  for (const marking of [dorfler(1), dorfler(), maximum()]) expect([...marking(new Float64Array(2))]).toEqual([0, 0]);
  for (const theta of [0, 1.5, NaN]) expect(() => dorfler(theta)).toThrow(/theta must be in \(0, 1]/);
});

test("maximum marking compares the roots of the indicators", () => {
  expect([...maximum(0.5)(Float64Array.of(4, 1, 0.99))]).toEqual([1, 1, 0]);
});

test("the rate is fitted over the last tenfold growth", () => {
  const steps = [10, 100, 300, 1000].map((dofs) => ({ dofs, eta: dofs === 10 ? 99 : dofs ** -0.4 }));
  expect(fittedRate(steps)).toBeCloseTo(0.4, 12);
  expect(fittedRate(steps.slice(2))).toBeNull();
  expect(fittedRate([])).toBeNull();
  expect(fittedRate([steps[0], { dofs: 100, eta: 0 }])).toBeNull();
});

test("the direction follows the larger part, and the initial residual the parabolic scale", () => {
  const cell = { inTime: 0, inSpace: 0, smooth: 0, atStart: 0, sizeInTime: 1, sizeInSpace: 1, diffusivity: 1 };
  expect(parabolicDirection({ ...cell, inTime: 3, inSpace: 1 })).toBe(Split.time);
  expect(parabolicDirection({ ...cell, inTime: 1, inSpace: 3 })).toBe(Split.space);
  expect(parabolicDirection({ ...cell, inTime: 2, inSpace: 1 })).toBe(Split.both);
  const splits = [1 / 4, 1 / 8, 1 / 16].map((sizeInTime) => parabolicDirection({ ...cell, atStart: 1, sizeInTime }));
  expect(splits).toEqual([Split.time, Split.both, Split.space]);
  expect([1, 4].map((sizeInTime) => parabolicDirection({ ...cell, smooth: 1, sizeInTime }))).toEqual([
    Split.space,
    Split.both,
  ]);
});
