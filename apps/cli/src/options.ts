// The options of the commands that solve.
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type PetscFlags, withPetscOptions } from "./petsc.js";

/** The values of the options that {@link withRunOptions} adds. */
export interface RunOptions extends PetscFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly set?: readonly string[];
  readonly threads: number;
  /** In bytes. */
  readonly memory?: number;
  readonly plugin?: readonly string[];
  readonly quiet?: boolean;
}

/** The options of `st solve`. */
export interface SolveOptions extends RunOptions {
  readonly resume?: string | true;
  readonly exportMatrix?: string;
  readonly slices?: number;
}

/** The options of `st compare`. */
export interface CompareOptions extends RunOptions {
  readonly maxDofs?: number;
  readonly eta?: readonly number[];
}

/** The options of `st paper`. */
export interface PaperOptions extends RunOptions {
  readonly maxDofs?: number;
  readonly curve?: readonly string[];
  readonly update?: boolean;
}

const MAX_THREADS = 256;

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** A parser for a whole number from 1 to `most`. */
export function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from 1 to ${most}.`);
  };
}

/** A parser for a path, which an unset shell variable would leave empty. */
export function path(text: string): string {
  if (text === "") throw new InvalidArgumentError("Expected a path.");
  return text;
}

function bytes(text: string): number {
  const [, number, unit = "G"] = /^([\d.]+)\s*(?:([MGT])B?)?$/i.exec(text) ?? [];
  const value = Number(number) * 1e6 * 1000 ** "MGT".indexOf(unit.toUpperCase());
  if (value > 0) return value;
  throw new InvalidArgumentError("Expected a size such as 500MB or 8GB.");
}

/** `--plugin`, which may be repeated. */
export function pluginOption(): Option {
  return new Option(
    "--plugin <module>",
    "load equations, elements, meshes, marking rules or solvers (repeatable)",
  ).argParser(collect);
}

/** Adds the options of every command that solves. */
export function withRunOptions(command: Command): Command {
  const cores = Math.min(availableParallelism(), MAX_THREADS);
  command
    .option("--json", "print one JSON document instead of the table")
    .option("--out <dir>", "write the results into this folder", path)
    .option("--set <key.path=value>", "change a key of the problem file (repeatable)", collect)
    .option("--threads <n>", "the number of threads", wholeNumber(MAX_THREADS), cores)
    .option("--memory <size>", "the memory to stay within, as in 8GB (default: 80% of the machine's)", bytes)
    .addOption(pluginOption())
    .option("-q, --quiet", "print no progress");
  return withPetscOptions(command);
}
