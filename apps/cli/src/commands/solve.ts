import type { Command } from "commander";
import { path, type SolveOptions, wholeNumber, withRunOptions } from "../options.js";

/** Declares `st solve`. */
export function solveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("solve a problem, and print a table of its steps")
    .argument("<file>", "a problem file in YAML or JSON, the name of an example, or - for standard input");
  withRunOptions(command)
    .option("--resume [saved]", "go on from a saved solution or its folder (default: the folder of --out)", path)
    .option(
      "--slices <n>",
      "the number of time intervals between the slices in --out (default: 20)",
      wholeNumber(10_000),
    )
    .option("--export-matrix <file.mtx>", "write the last matrix in the Matrix Market format", path)
    .action(async (file: string, options: SolveOptions) => {
      const { solve } = await import("../run/solve.js");
      await solve(file, options);
    });
}
