import { type AffineMap, type DataFunction, mapPoints, type Mesh } from "@st/core";
import { cartesianProduct, edgewiseChildren, midpointCoordinates, productMap, simplexMap } from "@st/core/internal";
import { LARGEST_SIZE, sizeError } from "../data-size.js";
import { memo } from "../memo.js";
import { type Frame, mapToFrame, sampleData } from "../sample-data.js";
import type { ModalSampling, PointSampling } from "./sampling.js";
import { type ModalTransform, tensorPoints } from "./tensor-points.js";

/** One of the equal parts into which an entity's reference cell splits. */
export interface Child {
  readonly map: AffineMap;
  /** The moments on the child, in its own coordinates, of the parent's polynomials: `[childMode * count + mode]`. */
  readonly restriction: Float64Array;
}

const knownChildren = new WeakMap<ModalSampling, Child[]>();

/** The children of the entity of a sampling. */
export function childrenOf(modes: ModalSampling): Child[] {
  return memo(knownChildren, modes, () => {
    const inFactors = modes.cell.entities[modes.entity].factors.map((n) =>
      edgewiseChildren(n).map((child) => simplexMap(child.map((midpoint) => midpointCoordinates(n, midpoint)))),
    );
    const { ownPoints, count, one } = modes.gauss(0);
    return cartesianProduct(inFactors)
      .map(productMap)
      .map((map) => ({ map, restriction: modes.momentsOf(modes.modesAt(mapPoints(map, ownPoints, count), one)) }));
  });
}

/** Sets `composed` to the frame that first applies `map` and then `frame`. */
export function composeFrame(frame: Frame, { origin, axes }: AffineMap, composed: Frame): Frame {
  for (let column = 0; column <= axes.length; column++) {
    const vector = column === 0 ? origin : axes[column - 1];
    for (let i = 0; i < 4; i++) {
      let offset = 0;
      for (let j = 0; j < vector.length; j++) offset += frame[4 + 4 * j + i] * vector[j];
      composed[4 * column + i] = column === 0 ? frame[i] + offset : offset;
    }
  }
  return composed;
}

/** Projects a function onto polynomials with one Gauss rule, and judges the result by the next smaller rule. */
export class PieceProjector {
  readonly rule: PointSampling;
  /** The results of `project`, all in reference coordinates. */
  readonly moments: Float64Array;
  /** What the polynomials leave of the function, at the points of `rule`. */
  readonly remainder: Float64Array;
  /** The squared norm of `remainder`. */
  rest = 0;
  /** The squared norm of `moments`. */
  square = 0;
  /** An estimate of the error that the rule causes in a squared residual. */
  error = 0;
  private readonly mesh: Mesh;
  private readonly data: DataFunction;
  private readonly check: PointSampling;
  private readonly ruleTransform: ModalTransform;
  private readonly checkTransform: ModalTransform;
  private readonly polynomial: Float64Array;
  private readonly checkMoments: Float64Array;
  private readonly images: Float64Array;

  constructor(mesh: Mesh, data: DataFunction, modes: ModalSampling, extra: number) {
    this.mesh = mesh;
    this.data = data;
    this.rule = modes.gauss(extra);
    this.check = modes.gauss(extra - 1);
    this.ruleTransform = tensorPoints(this.rule).transform(modes.degrees);
    this.checkTransform = tensorPoints(this.check).transform(modes.degrees);
    this.polynomial = new Float64Array(this.rule.count);
    this.moments = new Float64Array(modes.count);
    this.checkMoments = new Float64Array(modes.count);
    this.remainder = new Float64Array(this.rule.count);
    this.images = new Float64Array(4 * this.rule.count);
  }

  /** Projects on the piece that `frame` maps the entity's reference cell to. */
  project(frame: Frame): void {
    const { moments, remainder, polynomial, checkMoments } = this;
    const n = moments.length;
    this.integrate(frame, this.check, this.checkTransform, checkMoments);
    this.integrate(frame, this.rule, this.ruleTransform, moments);
    this.ruleTransform.toValues(moments, polynomial);
    const { one } = this.rule;
    let rest = 0;
    for (let p = 0; p < remainder.length; p++) {
      const value = one[p] * (remainder[p] - polynomial[p]);
      remainder[p] = value;
      rest += value * value;
    }
    let change = 0;
    let square = 0;
    for (let mode = 0; mode < n; mode++) {
      change += (moments[mode] - checkMoments[mode]) ** 2;
      square += moments[mode] ** 2;
    }
    this.rest = rest;
    this.square = square;
    this.error = change + Math.sqrt(change) * Math.sqrt(rest);
    if (!(rest + square < LARGEST_SIZE ** 2)) throw sizeError("large");
  }

  /** Leaves the values at the points in `remainder`. */
  private integrate(
    frame: Frame,
    { ownPoints, count }: PointSampling,
    transform: ModalTransform,
    moments: Float64Array,
  ): void {
    sampleData(this.mesh, this.data, mapToFrame(frame, ownPoints, count, this.images), count, this.remainder);
    transform.toMoments(this.remainder, moments);
  }
}
