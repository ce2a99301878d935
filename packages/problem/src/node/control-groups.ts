import { readFileSync } from "node:fs";
import { join } from "node:path";

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The folders of a control group and of all above it. */
function lineage(mount: string, group: string): string[] {
  const names = group.split("/").filter((name) => name !== "");
  return [mount, ...names.map((_, depth) => join(mount, ...names.slice(0, depth + 1)))];
}

/** The files that may hold a memory limit, for a line `number:controllers:path` of /proc/self/cgroup. */
function limitFiles(line: string, mount: string): string[] {
  const [, controllers, group] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
  // Version 2 names no controllers.
  if (controllers === "") return lineage(mount, group).map((folder) => join(folder, "memory.max"));
  if (!controllers?.split(",").includes("memory")) return [];
  return lineage(join(mount, "memory"), group).map((folder) => join(folder, "memory.limit_in_bytes"));
}

/**
 * The least memory limit of this process's control group and those above it, in bytes; infinite if there is none. Node
 * reads only the group itself, but Slurm and systemd set their limits further up.
 */
export function controlGroupLimit(root = "/"): number {
  const lines = textOf(join(root, "proc/self/cgroup")).split("\n");
  const files = lines.flatMap((line) => limitFiles(line, join(root, "sys/fs/cgroup")));
  // A file says "max" if it sets no limit.
  return Math.min(...files.map((file) => Number(textOf(file)) || Infinity));
}
