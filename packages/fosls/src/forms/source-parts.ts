import { added, type Data, multiplied } from "@st/core";
import { compositionOf, isComposed } from "@st/core/internal";
import { memo } from "../memo.js";

/** A source as a sum of two parts that are integrated in different ways. */
export interface SourceParts {
  /** A function of the coordinates. It is integrated with error control, so no narrow feature is missed. */
  readonly plain: Data;
  /**
   * What depends on a solution. It is sampled at the same points as the coefficients, so that the two cancel as they
   * should.
   */
  readonly cellwise: Data;
}

const known = new WeakMap<object, SourceParts>();

/** Splits off the summands of a source that depend on no field or solution. */
export function sourceParts(source: Data): SourceParts {
  const composition = compositionOf(source);
  if (!composition) return { plain: source, cellwise: 0 };
  return memo(known, composition, () => {
    if (composition.kind === "sum") {
      const [a, b] = composition.inputs.map(sourceParts);
      return { plain: added(a.plain, b.plain) as Data, cellwise: added(a.cellwise, b.cellwise) as Data };
    }
    if (composition.kind !== "product" || composition.inputs.every(isComposed)) return { plain: 0, cellwise: source };
    const [factor, other] = isComposed(composition.inputs[0]) ? composition.inputs.toReversed() : composition.inputs;
    const { plain, cellwise } = sourceParts(other);
    return { plain: multiplied(factor, plain) as Data, cellwise: multiplied(factor, cellwise) as Data };
  });
}
