export { formatValue } from "./numbers.js";
export { summary } from "./words.js";
