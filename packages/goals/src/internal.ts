// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { degreeForAccuracy } from "./accuracy/degrees.js";
export { firstTimes, goalTimes } from "./accuracy/first-times.js";
export { shortfall } from "./accuracy/shortfall.js";
