// Starts the worker from the pack.
import { load } from "../pack.js";

await load("worker", true);
