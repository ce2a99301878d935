import { expect, test } from "vitest";
import { TrackRecord } from "../src/accuracy/track-record.js";

test("bars that hold are left alone", () => {
  const record = new TrackRecord();
  for (const error of [1, 0.2, -0.05, 0.01]) expect(record.widening("u", 7 + error, 2 * Math.abs(error))).toBe(1);
});

test("bars that are all too small by one factor hold from the second step on", () => {
  const record = new TrackRecord();
  record.widening("u", 8, 0.25);
  for (const error of [0.2, 0.05, 0.01]) {
    const bar = error / 4;
    expect(bar * record.widening("u", 7 + error, bar)).toBeGreaterThan(error);
    expect(record.widening("another goal", 3, bar)).toBe(1);
  }
});
