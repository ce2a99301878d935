/** A new element. Its text goes in as text nodes, never as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A list to choose from, whose options have their indices as values. */
export function setOptions(select: HTMLSelectElement, labels: readonly string[]): void {
  select.replaceChildren(...labels.map((label, k) => element("option", { value: String(k) }, label)));
}
