import { type Element, InputError, isSimplex, type Term } from "@st/core";
import { SettingKey } from "@st/core/internal";

/** What a term needs of its field's element and the element does not give, if anything. */
function lacking({ continuity, cell }: Element, { derivative, inDivergence, inCurl }: Term): string | undefined {
  const inTime = derivative.filter((axis) => axis === 0).length;
  const inSpace = derivative.length - inTime;
  const acrossSpace = continuity[continuity.length - 1];
  if (inTime > 1) return "a continuous derivative in time";
  if (inSpace > 1) return "continuous derivatives in space";
  if (inTime === 1 && inSpace === 1 && isSimplex(cell)) {
    return "continuity in time of its spatial derivatives, which jump across the slanted facets of simplices";
  }
  if (inTime === 1 && continuity[0] !== "full") return "continuity in time";
  if (inSpace === 0 || acrossSpace === "full") return undefined;
  if (inCurl) return acrossSpace === "tangential" ? undefined : "continuity of its tangential part in space";
  if (!inDivergence) return "continuity in space";
  return acrossSpace === "normal" ? undefined : "continuity of its normal component in space";
}

function describe({ field, derivative, inDivergence, inCurl }: Term): string {
  const inSpace = inDivergence ? "div" : inCurl ? "curl" : "∇";
  return [...derivative.map((axis) => (axis === 0 ? "∂ₜ" : inSpace)), field].join(" ");
}

/** Refuses an element on which a term of a residual is not square integrable. */
export function checkContinuity(element: Element, term: Term): void {
  const missing = term.coefficient === 0 ? undefined : lacking(element, term);
  if (missing === undefined) return;
  const message = `the element ${element.name} is not conforming for the field ${term.field}: ${describe(term)} needs ${missing}`;
  throw new InputError(message, `${SettingKey.elements}.${term.field}`);
}
