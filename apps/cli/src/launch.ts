import { main } from "./index.js";
import { relaunchIfLimited } from "./relaunch.js";

/** Runs the command as a process of its own, which may have to start again with other flags. */
export async function launch(args: readonly string[]): Promise<void> {
  if (!(await relaunchIfLimited(args))) await main(args);
}
