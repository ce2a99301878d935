export { autoSolver } from "./auto.js";
