/** Something that the user gave cannot be used. The message names the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  /** The dotted path of the setting at fault, such as `boundary.xmin`, where one is known. */
  readonly key: string | undefined;

  constructor(message: string, key?: string) {
    super(message);
    this.key = key;
  }
}

/** Writes a point for a message, as in `(0.5, 1)`. */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (coordinate) => Number(coordinate.toPrecision(10))).join(", ")})`;
}

/** Writes a point of the cylinder for a message, as in `(t, x) = (0.5, 1)`. */
export function formatPlace(point: ArrayLike<number>): string {
  return `(${["t", "x", "y", "z"].slice(0, point.length).join(", ")}) = ${formatPoint(point)}`;
}

/** Writes names for a message, as in `"a", "b"`. */
export function formatNames(names: Iterable<string>): string {
  return Array.from(names, (name) => JSON.stringify(name)).join(", ") || "none";
}
