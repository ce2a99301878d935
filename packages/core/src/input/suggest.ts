/** Longer words are no misspellings, and would take long to compare. */
const MAX_LENGTH = 64;

/** The number of insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known word that `word` most likely misspells, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > MAX_LENGTH) return undefined;
  const given = word.toLowerCase();
  let best: string | undefined;
  // A word may have one slip, or about one in three letters, but something of it must be right.
  let least = Math.min(given.length, Math.max(2, Math.floor(given.length / 3) + 1.5));
  for (const candidate of known) {
    const other = candidate.slice(0, MAX_LENGTH).toLowerCase();
    const abbreviates = Math.min(given.length, other.length) >= 3 && (other.includes(given) || given.includes(other));
    // An abbreviation counts as a little nearer than two slips.
    const distance = Math.min(editDistance(given, other), abbreviates ? 1.9 : Infinity);
    if (distance < least) {
      best = candidate;
      least = distance;
    }
  }
  return best;
}

/** Quotes a user's text for a message: short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text);
}

/** The end of a message on an unknown word: the nearest known one, or else all of them. */
export function suggestion(word: string, known: readonly string[], plural: string): string {
  const near = nearest(word, known);
  if (near !== undefined) return `did you mean ${quoted(near)}?`;
  return known.length > 0 ? `the ${plural} are ${known.join(", ")}` : `there are no ${plural}`;
}
