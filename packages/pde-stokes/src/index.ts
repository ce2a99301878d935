export type { StokesCondition, StokesOptions } from "./options.js";
export { navierStokesPlugin, stokesPlugin } from "./plugin.js";
export { navierStokes, stokes } from "./stokes.js";
