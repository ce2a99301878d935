// A link holds the setup after its "#", which a browser never sends to the server.
import { fromBase64, toBase64 } from "@st/plot/internal";
import { baseName, type Choices, DEFAULT_CHOICES, type Setup } from "../setup.js";
import { meshNameOf, tableNamesOf } from "./problem.js";

/** Some browsers refuse longer addresses. */
const LONGEST_LINK = 1_000_000;
/** A short link can unpack to gigabytes. */
const LARGEST_CONTENT = 32_000_000;
const VERSION = 1;

function toBase64Url(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
}

/** A setup as letters, digits, `-` and `_`; nothing if it is too large for a link. */
async function pack({ text, files, choices }: Setup): Promise<string | undefined> {
  if ([...files.values()].some(({ length }) => length > LARGEST_CONTENT)) return undefined;
  const meshes = [...files].map(([name, bytes]) => [name, toBase64Url(bytes)]);
  const content = new Blob([JSON.stringify({ version: VERSION, text, choices, files: meshes })]);
  if (content.size > LARGEST_CONTENT) return undefined;
  const packed = await new Response(content.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  const code = toBase64Url(new Uint8Array(packed));
  return code.length > LONGEST_LINK ? undefined : code;
}

/** The code of a link, with the files that the problem names, unless those are too large and are `leftOut`. */
export async function encodeSetup(setup: Setup): Promise<{ code?: string; leftOut?: string }> {
  const names = [meshNameOf(setup.text) ?? [], tableNamesOf(setup.text)].flat();
  const code = await pack({ ...setup, files: new Map([...setup.files].filter(([file]) => names.includes(file))) });
  return code ? { code } : { code: await pack({ ...setup, files: new Map() }), leftOut: names.join(", ") || undefined };
}

/** The checksum of gzip gives away a link that was cut short or changed. */
async function unpack(code: string): Promise<Record<string, unknown>> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      if ((size += chunk.length) > LARGEST_CONTENT) throw new RangeError("too large");
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([fromBase64Url(code)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(stream.pipeThrough(limit)).json()) as Record<string, unknown>;
}

function asText(value: unknown): string {
  if (typeof value !== "string") throw new TypeError("no text");
  return value;
}

/** Undoes {@link encodeSetup}, or throws an error with a message for the user. */
export async function decodeSetup(code: string): Promise<Setup> {
  try {
    const { version, text, choices, files } = await unpack(code);
    if (version === VERSION) {
      const meshes = (files as unknown[][]).map(
        ([name, content]) => [baseName(asText(name)), fromBase64Url(asText(content))] as const,
      );
      const chosen = Object.keys(DEFAULT_CHOICES).map((key) => [key, asText((choices as Choices)[key as "mesh"])]);
      return { text: asText(text), files: new Map(meshes), choices: Object.fromEntries(chosen) as Choices };
    }
  } catch (cause) {
    throw new Error("This link is damaged. It may have been cut short when it was copied.", { cause });
  }
  throw new Error("This link was made by another version of the playground.");
}
