const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text as it may stand in XML and HTML, also in an attribute. Characters that XML forbids become U+FFFD. */
export function escaped(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => ENTITIES[character])
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

/** A length on the page, as short as it can be without showing. */
export function rounded(length: number): number {
  return Math.round(100 * length) / 100;
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An element. Its attributes are escaped here; its children are markup already. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return "";
    return ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`;
  });
  return `<${name}${written.join("")}>${children.join("")}</${name}>`;
}

/** The `d` of a path of segments (x0, y0, x1, y1). */
export function segmentPath(segments: readonly ArrayLike<number>[]): string {
  const pieces = segments.map((segment) => {
    const [x0, y0, x1, y1] = Array.from(segment, rounded);
    return `M${x0},${y0}${x0 === x1 ? `V${y1}` : y0 === y1 ? `H${x1}` : `L${x1},${y1}`}`;
  });
  return pieces.join("");
}
