import { type Command, InvalidArgumentError } from "commander";
import { type CompareOptions, type PaperOptions, withRunOptions } from "../options.js";

const DISCRETIZATIONS = `
A discretization is a mesh, a strategy and any key=value of the problem file, joined by commas:
  st compare hat-1d                          simplices and prisms, uniform and adaptive, and directional prisms
  st compare hat-1d prism,uniform simplex,uniform
  st compare my.yaml degree=1 degree=2 degree=2,theta=0.3,label=careful`;

const EXPERIMENTS = `
For example:
  st paper --out paper                       everything, with figures and a report, in a few minutes
  st paper 1d --max-dofs 1e6                 the three experiments in 1+1D, further
  st paper cone-2d --curve prism-uniform     one curve`;

function positive(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Expected a positive number, as in 0.01 or 1e6.");
}

/** Declares `st compare`. */
export function compareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("solve a problem with several discretizations, and compare their rates and costs")
    .argument("<file>", "a problem file in YAML or JSON, the name of an example, or - for standard input")
    .argument("[discretizations...]", "what to compare; see below");
  withRunOptions(command)
    .option("--max-dofs <n>", "the largest system of each run (default: the file's refinement.maxDofs)", positive)
    .option("--eta <value>", "compare the costs of reaching this eta (repeatable)", (text, earlier: number[] = []) => [
      ...earlier,
      positive(text),
    ])
    .addHelpText("after", DISCRETIZATIONS)
    .action(async (file: string, discretizations: string[], options: CompareOptions) => {
      const { compare } = await import("../compare/compare.js");
      await compare(file, discretizations, options);
    });
}

/** Declares `st paper`. */
export function paperCommand(program: Command): void {
  const command = program
    .command("paper")
    .description("repeat the six experiments of Gantner and Stevenson, and compare the rates with theirs")
    .argument(
      "[experiments...]",
      "only these: a name such as hat-1d, a part of names such as 2d, or a section such as 4.3.1",
    );
  withRunOptions(command)
    .option(
      "--max-dofs <n>",
      "the largest system of each run (default: 400000; 220000 for simplices in 2+1D)",
      positive,
    )
    .option(
      "--curve <name>",
      "only these curves: a name such as prism-uniform, or a part such as simplex (repeatable)",
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option("--update", "keep the other curves that the folder of --out holds")
    .addHelpText("after", EXPERIMENTS)
    .action(async (experiments: string[], options: PaperOptions) => {
      const { paper } = await import("../compare/paper.js");
      await paper(experiments, options);
    });
}
