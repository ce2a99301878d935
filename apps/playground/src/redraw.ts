import { coalesce } from "./coalesce.js";
import { notify } from "./dom.js";
import type { Run } from "./run.js";
import { messageOf } from "./setup.js";

/** A trigger that draws some runs into a part of the page, which is marked as busy meanwhile. */
export function redrawing(
  root: HTMLElement,
  runsOf: () => readonly Run[],
  draw: (runs: readonly Run[]) => Promise<void>,
): () => void {
  const task = async (): Promise<void> => {
    const runs = runsOf();
    root.ariaBusy = "true";
    try {
      await draw(runs);
    } catch (error) {
      if (!runs.some((run) => run.isDiscarded)) throw error;
    } finally {
      root.ariaBusy = "false";
    }
  };
  return coalesce(task, (error) => notify(messageOf(error), "error"));
}
