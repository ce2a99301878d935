import { describeWriteFailure } from "@st/io/node";

/** A list of files names no more than these. */
const NAMES_SHOWN = 6;

function list(names: readonly string[]): string {
  const rest = names.length - NAMES_SHOWN;
  return names.slice(0, NAMES_SHOWN).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Why a file could not be written or removed, in words. */
function reasonOf(error: unknown): string {
  return describeWriteFailure(error) ?? (error instanceof Error ? error.message : String(error));
}

/** What became of the files of a run. */
export class Receipt {
  readonly saved: string[] = [];
  /** The files that were not saved, by the reason. */
  private readonly lost = new Map<string, string[]>();
  private readonly remarks: string[] = [];

  /** Notes a file that was not saved. */
  lose(name: string, error: unknown): void {
    const reason = reasonOf(error);
    const names = this.lost.get(reason) ?? [];
    names.push(name);
    this.lost.set(reason, names);
  }

  /** Notes files that are older than the others. */
  leave(names: readonly string[]): void {
    if (names.length > 0) this.remarks.push(`left from an earlier run or step: ${list(names)}`);
  }

  /** Notes that a file was saved in another place. */
  divert(name: string, path: string): void {
    this.remarks.push(`${name} was saved as ${path} instead`);
  }

  /** Throws an error that says what was saved and what was not, unless all went well. */
  check(): void {
    if (this.lost.size === 0 && this.remarks.length === 0) return;
    const lines = [
      ...[...this.lost].map(([reason, names]) => `not saved: ${list(names)} (${reason})`),
      `saved: ${list(this.saved) || "nothing"}`,
      ...this.remarks,
    ];
    throw new Error(["the results are incomplete", ...lines].join("\n    "));
  }
}
