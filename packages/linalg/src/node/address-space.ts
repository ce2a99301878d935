import { readFileSync } from "node:fs";

function figureIn(file: string, pattern: RegExp): number | undefined {
  try {
    const match = pattern.exec(readFileSync(file, "latin1"));
    return match ? Number(match[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** The bytes that this process may still reserve under `ulimit -v` on Linux. Infinite if there is no such limit. */
export function freeAddressSpace(): number {
  const limit = figureIn("/proc/self/limits", /^Max address space +(\d+)/m);
  if (limit === undefined) return Infinity;
  const kibibytes = figureIn("/proc/self/status", /^VmSize:\s+(\d+)/m) ?? 0;
  return Math.max(0, limit - 1024 * kibibytes);
}
