import { constants } from "node:os";

/** A terminal and a parent process may both pass on one Ctrl-C, within this many milliseconds. */
const ECHO = 500;

/**
 * Turns Ctrl-C, the request to end that batch systems send, and the closing of the terminal into a signal whose reason
 * is the exit status. A second Ctrl-C or request ends the process at once.
 */
export function catchInterruption(): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => {
      const status = 128 + constants.signals[name];
      first ??= performance.now();
      if (name !== "SIGHUP" && performance.now() - first > ECHO) process.exit(status);
      controller.abort(status);
    });
  }
  return controller.signal;
}
