// Clusters often limit the address space with `ulimit -v`. Node reserves 10 GB of it for each WebAssembly memory, however
// small, unless it is started with other flags. So under such a limit, st starts itself again with them.
import { constants } from "node:os";
import { freeAddressSpace } from "@st/linalg/node";

/** Checks bounds by code, and not by a guard region around each memory. */
const NO_GUARD_REGIONS = "--disable-wasm-trap-handler";
/** Each memory still reserves the most that it could grow to. This flag lowers that from 4 GiB. */
const MOST_PAGES = "--wasm-max-mem-pages";
/** The share of the address space that one WebAssembly memory may take. */
const MEMORY_SHARE = 1 / 12;
const PAGE_BYTES = 2 ** 16;
const ALL_PAGES = 2 ** 16;

/** The first process waits for the second. If it is killed, the second must not go on unseen. */
function endWithParent(): void {
  process.once("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
}

/** Runs the command in a new process if the address space is limited, and tells whether it did. */
export async function relaunchIfLimited(args: readonly string[]): Promise<boolean> {
  if (process.execArgv.some((flag) => flag.startsWith(MOST_PAGES))) {
    endWithParent();
    return false;
  }
  const free = freeAddressSpace();
  if (free === Infinity) return false;
  const pages = Math.min(ALL_PAGES, Math.ceil((MEMORY_SHARE * free) / PAGE_BYTES));
  const flags = [...process.execArgv, NO_GUARD_REGIONS, `${MOST_PAGES}=${pages}`];
  const { spawn } = await import("node:child_process");
  const child = spawn(process.execPath, [...flags, process.argv[1], ...args], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    // The C library would reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  process.exitCode = await new Promise<number>((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (status, signal) => resolve(signal ? 128 + constants.signals[signal] : (status ?? 1)));
  });
  return true;
}
