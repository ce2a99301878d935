// A film as text for a page. Before it is deflated it is: the length of its JSON, the JSON with `{ words: length }` in place
// of each array of 16-bit words, and then those arrays.
import { fromBase64, toBase64 } from "../base64.js";
import type { Film } from "./film.js";

const LENGTH_BYTES = 4;

/** The differences between neighbours are small. Their low bytes come first and then their high bytes, which deflate well. */
function wordsToBytes(words: Uint16Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(2 * words.length);
  for (let k = 0, previous = 0; k < words.length; previous = words[k++]) {
    // Adding 128 gives small differences of either sign the same high byte.
    const difference = words[k] - previous + 128;
    bytes[k] = difference;
    bytes[words.length + k] = difference >> 8;
  }
  return bytes;
}

function bytesToWords(bytes: Uint8Array): Uint16Array {
  const words = new Uint16Array(bytes.length / 2);
  for (let k = 0, previous = 0; k < words.length; previous = words[k++]) {
    words[k] = previous + bytes[k] + 256 * bytes[words.length + k] - 128;
  }
  return words;
}

async function transformed(parts: BlobPart[], stream: CompressionStream | DecompressionStream): Promise<Uint8Array> {
  const reader = new Blob(parts).stream().pipeThrough(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let read = await reader.read(); !read.done; read = await reader.read()) chunks.push(read.value);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** A film in base 64, so that no name in it can be taken for markup. */
export async function packFilm(film: Film): Promise<string> {
  const arrays: Uint8Array<ArrayBuffer>[] = [];
  const json = JSON.stringify(film, (_, value: unknown) => {
    if (!(value instanceof Uint16Array)) return value;
    arrays.push(wordsToBytes(value));
    return { words: value.length };
  });
  const head = new TextEncoder().encode(json);
  const length = new DataView(new ArrayBuffer(LENGTH_BYTES));
  length.setUint32(0, head.length);
  const whole = await new Blob([length, head, ...arrays]).arrayBuffer();
  return toBase64(await transformed([whole], new CompressionStream("deflate")));
}

/** Undoes {@link packFilm}. */
export async function unpackFilm(text: string): Promise<Film> {
  const bytes = await transformed([fromBase64(text)], new DecompressionStream("deflate"));
  let end = LENGTH_BYTES + new DataView(bytes.buffer).getUint32(0);
  const json = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, end));
  return JSON.parse(json, (_, value: { words?: number } | null) => {
    if (value?.words === undefined) return value;
    const start = end;
    end += 2 * value.words;
    return bytesToWords(bytes.subarray(start, end));
  }) as Film;
}
