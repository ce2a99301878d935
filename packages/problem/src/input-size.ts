// Refuses input that would by itself pass the memory limit. The bytes are measured peaks of the process.
import { InputError } from "@st/core";

/** What parsing takes for each value. The parser of YAML keeps several trees. */
const BYTES_A_VALUE = { YAML: 2200, JSON: 500 };
/** What a probe takes, with its values in the copies of the report that a run makes. */
const BYTES_A_PROBE = 12_000;
/** Input may always take this much, which is little beside the program itself. */
const ALWAYS_ALLOWED = 12e6;

/** The bytes that input may take. The rest is for the program and the solve. */
function allowance(memoryLimit: number): number {
  return Math.max(ALWAYS_ALLOWED, memoryLimit / 4);
}

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

/** Refuses a text that cannot be parsed within the limit. A comma or a line end stands for a value. */
export function checkTextSize(text: string, format: keyof typeof BYTES_A_VALUE, memoryLimit: number): void {
  let values = 0;
  for (const character of text) if (character === "," || (character === "\n" && format === "YAML")) values++;
  const most = Math.floor(allowance(memoryLimit) / BYTES_A_VALUE[format]);
  if (values <= most) return;
  throw new InputError(
    `the file has about ${values} values, but with ${megabytes(memoryLimit)} of memory the limit for ${format} is ${most}; ` +
      "allow more memory, list fewer probes, or put a mesh into a mesh file",
  );
}

/** Refuses more probes than fit. */
export function checkProbeCount(count: number, memoryLimit: number): void {
  const most = Math.floor(allowance(memoryLimit) / BYTES_A_PROBE);
  if (count <= most) return;
  throw new InputError(
    `there are ${count} probes, but with ${megabytes(memoryLimit)} of memory the limit is ${most}; allow more memory, ` +
      "or save the solution and evaluate it in a program",
    "probes",
  );
}
