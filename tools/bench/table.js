// A row of the table is {work, ours, peer?, figure?, target?}. `figure` is {value, unit?}, and `target` bounds its value.
// With `missed`, the target is not met whatever the figure: st gave no answer, or a wrong one.
const HEADINGS = ["Work", "st", "Beside", "Figure", "Target", "Met"];

export const count = (value) => value.toLocaleString("en-US");
export const rounded = (value, digits = 3) => String(Number(value.toPrecision(digits)));

/** A time with the peak memory of its process. */
export function cost({ seconds, peakBytes }) {
  return `${rounded(seconds)} s, ${rounded(peakBytes / 1e9)} GB`;
}

/** Our time beside another, and their ratio. */
export function ratioRow(work, ours, peer, target) {
  if (peer.missing) return { work, ours: cost(ours), peer: `${peer.name}: missing`, target };
  const figure = { value: ours.seconds / peer.seconds };
  return { work, ours: cost(ours), peer: `${peer.name}: ${cost(peer)}`, figure, target };
}

/** A peak memory with its bound in gigabytes. */
export function memoryRow(work, { peakBytes }, target) {
  return { work, ours: `${rounded(peakBytes / 1e9)} GB`, figure: { value: peakBytes / 1e9, unit: "GB" }, target };
}

function isMet({ figure, target, missed }) {
  if (missed) return "**no**";
  if (!figure) return "not measured";
  return figure.value <= target ? "yes" : "**no**";
}

function cells(row) {
  const { work, ours, peer = "", figure, target } = row;
  const withUnit = (value) => `${rounded(value)} ${figure?.unit ?? ""}`.trim();
  const verdict = target === undefined ? ["", ""] : [`≤ ${withUnit(target)}`, isMet(row)];
  return [work, ours, peer, figure ? withUnit(figure.value) : "", ...verdict];
}

const line = (texts) => `| ${texts.join(" | ")} |`;

export const header = [HEADINGS, HEADINGS.map(() => "---")].map(line).join("\n");

export function formatRow(row) {
  return line(cells(row));
}
