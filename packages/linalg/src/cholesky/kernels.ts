import { fusedKernels, plainKernels } from "../generated/kernels.js";

/** The exports of assembly/kernels.ts. Their sources document them. */
interface Exports {
  memory: WebAssembly.Memory;
  open(address: number, table: number, size: number, first: number, width: number, rows: number, below: number): void;
  subtract(a: number, aStrips: number, b: number, bStrips: number, lead: number, sourceWidth: number): void;
  close(record: number, diagonal: number, previousBytes: number): number;
  forward(start: number, end: number, x: number): void;
  backward(start: number, last: number, x: number): void;
  forwardBlock(start: number, end: number, x: number, stride: number, bytes: number): void;
  backwardBlock(start: number, last: number, x: number, stride: number, bytes: number): void;
  gatherRows: RowCopy;
  scatterRows: RowCopy;
  multiplyBlock(
    rows: number,
    starts: number,
    columns: number,
    values: number,
    x: number,
    y: number,
    stride: number,
    scale: number,
    keep: boolean,
  ): void;
  mixColumns(
    rows: number,
    ranges: number,
    values: number,
    x: number,
    xStride: number,
    y: number,
    yStride: number,
    keep: boolean,
  ): void;
  combineBlocks(y: number, a: number, x: number, b: number, bytes: number): void;
  sumProducts(rows: number, starts: number, pairs: number, x: number, w: number, y: number, stride: number): void;
  dotBlocks(x: number, y: number, bytes: number): number;
  multiplyDense(a: number, rows: number, b: number, columns: number, length: number, c: number): void;
}

type RowCopy = (
  order: number,
  size: number,
  block: number,
  blockStride: number,
  x: number,
  stride: number,
  bytes: number,
) => void;

/** The kernels keep their scratch space below this address. */
export const FREE_ADDRESS = 4096;

const PAGE_BYTES = 65536;

/** WebAssembly memory never shrinks, so only work up to this size uses the instance that stays. */
const LASTING_BYTES = 2 ** 24;

let compiled: WebAssembly.Module | undefined;
let lasting: Kernels | undefined;

/** Uses fused multiply-add where the engine offers it. */
export function compileKernels(): WebAssembly.Module {
  if (compiled) return compiled;
  const decode = (text: string): BufferSource => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const fused = decode(fusedKernels);
  if (!WebAssembly.validate(fused)) unlockRelaxedSimd();
  return (compiled = new WebAssembly.Module(WebAssembly.validate(fused) ? fused : decode(plainKernels)));
}

/** Node 20 has fused multiply-add, but behind a flag that later versions set by default. Elsewhere this does nothing. */
function unlockRelaxedSimd(): void {
  const node = globalThis.process as NodeJS.Process | undefined;
  if (!node?.versions?.node?.startsWith("20.")) return;
  node.getBuiltinModule?.("node:v8").setFlagsFromString("--experimental-wasm-relaxed-simd");
}

/** An instance of the kernels, with views of its memory. */
export class Kernels {
  readonly run: Exports;
  doubles = new Float64Array(0);
  words = new Int32Array(0);
  /** Names the data that the last user left in the memory. */
  contents: symbol | undefined;

  constructor(module = compileKernels()) {
    this.run = new WebAssembly.Instance(module).exports as unknown as Exports;
  }

  /** Grows the memory to at least so many bytes. */
  reserve(bytes: number): this {
    const { memory } = this.run;
    if (bytes > this.doubles.byteLength) {
      memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES)));
      this.doubles = new Float64Array(memory.buffer);
      this.words = new Int32Array(memory.buffer);
    }
    return this;
  }
}

/** Kernels with so many bytes, for work that does not pause: the next caller may get the same ones. */
export function borrowKernels(bytes: number): Kernels {
  return (bytes <= LASTING_BYTES ? (lasting ??= new Kernels()) : new Kernels()).reserve(bytes);
}
