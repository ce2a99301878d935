// Text enters the page as text nodes and attributes, or in markup that @st/plot has escaped.
import { element } from "@st/plot/internal";

/** The element with this `data-part`. */
export function part<Kind extends HTMLElement = HTMLElement>(name: string, within: ParentNode = document): Kind {
  const found = within.querySelector<Kind>(`[data-part="${name}"]`);
  if (!found) throw new Error(`the page has no part ${name}`);
  return found;
}

/** Shows SVG in an image, which can run no script. It keeps its old picture until the new one is ready. */
export async function showSvg(image: HTMLImageElement, svg: string, alt: string): Promise<void> {
  Object.assign(image, { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt });
  // This fails if a newer picture has taken its place.
  await image.decode().catch(() => undefined);
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Shows a message above the editor, or removes it. */
export function notify(text = "", kind: "info" | "error" = "info"): void {
  Object.assign(part("notice"), { textContent: text, className: `message ${kind}` });
}

/** Sets a message. A screen reader repeats one whenever it is set, so an equal text is left alone. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Adds a package's CSS to the page. */
export function addStyle(css: string): void {
  document.head.append(element("style", {}, css));
}
