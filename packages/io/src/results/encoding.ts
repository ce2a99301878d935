// The two encodings of VTK's binary arrays. Node has both built in, and several times faster than JavaScript can be.
import { zlibSync } from "fflate";

/** A multiple of 3, so that the pieces join without padding; and few enough bytes to be the arguments of one call. */
const BASE64_BYTES = 3 << 12;

const node = globalThis.process as NodeJS.Process | undefined;

/** Bytes in the zlib format, compressed for speed. */
export function compress(bytes: Uint8Array): Uint8Array {
  const deflate = node?.getBuiltinModule?.("node:zlib").deflateSync ?? zlibSync;
  return deflate(bytes, { level: 1 });
}

/** Bytes as base 64, in pieces. */
export function* base64(bytes: Uint8Array): Iterable<string> {
  const buffer = node?.getBuiltinModule?.("node:buffer").Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let start = 0; start < bytes.length; start += BASE64_BYTES) {
    const end = start + BASE64_BYTES;
    yield (
      buffer?.toString("base64", start, end) ??
      btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, end)))
    );
  }
}
