// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { csv, type CsvValue } from "./csv.js";
export { decodeText } from "./decode-text.js";
export { evenTimes, historyPoints } from "./results/probe-tables.js";
export { type NamedPart, namedParts } from "./named-parts.js";
