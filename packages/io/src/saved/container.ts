// The envelope of a saved solution. All numbers are little-endian.
//
//   bytes 0–7    the signature
//   8–11         the version
//   12–15        the CRC-32 of all that follows
//   16–23        the length of the file
//   24–31        the length of the header
//   then         the header, JSON in UTF-8, and the arrays that it lists, without gaps
//
// The signature and the version stay where they are in every version.
import { InputError } from "@st/core";
import crc32 from "crc-32";
import { inLittleEndian, joinBytes, littleEndianBytes, type NumberArray } from "../bytes.js";

/** The newest version of the format. */
export const VERSION = 2;

/** As in PNG, a first byte beyond ASCII and a line end give away a transfer as text. */
const SIGNATURE = Uint8Array.of(0x89, 0x53, 0x54, 0x53, 0x4f, 0x4c, 0x0d, 0x0a);
const [VERSION_AT, CHECKSUM_AT, LENGTH_AT, HEADER_LENGTH_AT, HEADER_AT] = [8, 12, 16, 24, 32];
const TYPES = { float64: Float64Array, int32: Int32Array, uint8: Uint8Array };

type TypeName = keyof typeof TYPES;

interface ArrayEntry {
  readonly name: string;
  readonly type: TypeName;
  readonly length: number;
}

/** The contents of a file whose checksum is right. */
export interface Unpacked {
  readonly version: number;
  readonly header: Record<string, unknown>;
  /** A copy of an array, which must have this type, and this length if one is given. */
  array<Type extends TypeName>(name: string, type: Type, length?: number): InstanceType<(typeof TYPES)[Type]>;
}

/** Refuses a file that breaks a rule of the format. */
export function demand(rule: unknown, cause: string): asserts rule {
  if (!rule) throw new InputError(`the saved solution is corrupt: ${cause}`);
}

/** Puts JSON data and arrays into one file. */
export function pack(header: object, arrays: Readonly<Record<string, NumberArray>>): Uint8Array {
  const entries = Object.entries(arrays).map(([name, values]) => ({
    name,
    type: Object.entries(TYPES).find(([, type]) => values instanceof type)?.[0],
    length: values.length,
  }));
  const text = new TextEncoder().encode(JSON.stringify({ ...header, arrays: entries }));
  const bytes = joinBytes([new Uint8Array(HEADER_AT), text, ...Object.values(arrays).map(littleEndianBytes)]);
  const view = new DataView(bytes.buffer);
  bytes.set(SIGNATURE);
  view.setUint32(VERSION_AT, VERSION, true);
  view.setBigUint64(LENGTH_AT, BigInt(bytes.length), true);
  view.setBigUint64(HEADER_LENGTH_AT, BigInt(text.length), true);
  view.setInt32(CHECKSUM_AT, crc32.buf(bytes.subarray(LENGTH_AT)), true);
  return bytes;
}

function checkEnvelope(bytes: Uint8Array, view: DataView): void {
  const truncated = (of: string): InputError =>
    new InputError(`the saved solution is truncated: it has ${bytes.length} ${of}bytes`);
  if (SIGNATURE.some((byte, i) => i < bytes.length && bytes[i] !== byte)) {
    throw new InputError("this is no saved solution of st, or it was changed by a transfer as text");
  }
  if (bytes.length < HEADER_AT) throw truncated("");
  const version = view.getUint32(VERSION_AT, true);
  demand(version > 0, "its version is 0");
  if (version > VERSION) {
    throw new InputError(
      `the saved solution has version ${version}, but this release reads up to ${VERSION}; update st`,
    );
  }
  const length = Number(view.getBigUint64(LENGTH_AT, true));
  if (bytes.length < length) throw truncated(`of ${length} `);
  demand(view.getInt32(CHECKSUM_AT, true) === crc32.buf(bytes.subarray(LENGTH_AT)), "its checksum is wrong");
}

function parseHeader(bytes: Uint8Array): Record<string, unknown> | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

/** Opens a file that {@link pack} made. */
export function unpack(bytes: Uint8Array): Unpacked {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  checkEnvelope(bytes, view);
  let position = HEADER_AT + Number(view.getBigUint64(HEADER_LENGTH_AT, true));
  const header = parseHeader(bytes.subarray(HEADER_AT, position));
  demand(header && Array.isArray(header.arrays), "its header cannot be read");
  const stored = new Map<string, ArrayEntry & { readonly content: Uint8Array }>();
  for (const entry of header.arrays as ArrayEntry[]) {
    demand(
      Object.hasOwn(TYPES, entry?.type) && Number.isInteger(entry.length) && entry.length >= 0,
      "an array has no type or length",
    );
    const start = position;
    position += entry.length * TYPES[entry.type].BYTES_PER_ELEMENT;
    stored.set(entry.name, { ...entry, content: bytes.subarray(start, position) });
  }
  demand(position === bytes.length, "its arrays do not fill it");
  return {
    version: view.getUint32(VERSION_AT, true),
    header,
    array(name, type, length) {
      const entry = stored.get(name);
      demand(
        entry?.type === type && entry.length === (length ?? entry.length),
        `the array "${name}" is missing or has the wrong size`,
      );
      const { buffer } = new Uint8Array(inLittleEndian(entry.content, TYPES[type].BYTES_PER_ELEMENT));
      return new TYPES[type](buffer) as InstanceType<(typeof TYPES)[typeof type]>;
    },
  };
}
