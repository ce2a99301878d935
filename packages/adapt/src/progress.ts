import type { AdaptOptions, Progress } from "./options.js";

/** On a mesh with more cells than this, each stage of a step may take long enough for someone to interrupt it. */
const MANY_CELLS = 10_000;

/** A clock in seconds. */
export function now(): number {
  return performance.now() / 1000;
}

/** Reports the stage that comes next, and throws if the signal has fired. */
export async function announce({ onProgress, signal }: AdaptOptions, progress: Progress): Promise<void> {
  onProgress?.(progress);
  if (!signal) return;
  // A signal can fire only when the event loop turns. That takes time, so a small step lets it turn just once.
  if (progress.stage === "refine" || progress.cells > MANY_CELLS) await new Promise((resolve) => setTimeout(resolve));
  signal.throwIfAborted();
}
