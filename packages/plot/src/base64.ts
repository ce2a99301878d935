/** So many bytes fit in the arguments of one call. */
const CHUNK = 8192;

/** Bytes as text for a page. */
export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let k = 0; k < bytes.length; k += CHUNK)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(k, k + CHUNK));
  return btoa(binary);
}

/** Undoes {@link toBase64}. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, k) => binary.charCodeAt(k));
}
