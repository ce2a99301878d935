// Finds where a cursor stands in the data of a problem file that is only half written.
import { isNode, isPair, isSeq, parseDocument, visit } from "yaml";

/** The word at a cursor, by its place in the data. */
export interface Cursor {
  /** Where the word starts in the text. */
  readonly from: number;
  /** Whether the word is a key, or else a value. An item of a list may become either. */
  readonly role: "key" | "value" | "item";
  /** The keys and indices that lead to the value, or to the map that has the key. */
  readonly path: readonly (string | number)[];
  /** Whether a colon follows the word already. */
  readonly hasColon: boolean;
  /** The data of the whole text, as far as they can be read. */
  readonly data: unknown;
}

/** Stands for the word while the text is parsed. */
export const PLACEHOLDER = "cursor\ue000";

const WORD_BEFORE = /[\p{L}\p{N}_-]*$/u;
const WORD_AFTER = /^[\p{L}\p{N}_-]*/u;
/** Only so many characters before the cursor can belong to its word. */
const LONGEST_WORD = 200;

function locate(text: string): Pick<Cursor, "role" | "path" | "data"> | undefined {
  const document = parseDocument(text, { uniqueKeys: false, logLevel: "silent" });
  let found: Pick<Cursor, "role" | "path"> | undefined;
  visit(document, {
    Scalar(position, node, ancestors) {
      if (node.value !== PLACEHOLDER) return undefined;
      const chain = [...ancestors, node];
      const path = ancestors.flatMap((parent, k): (string | number)[] => {
        if (isSeq(parent)) return [parent.items.indexOf(chain[k + 1])];
        return isPair(parent) && isNode(parent.key) && parent.value === chain[k + 1]
          ? [String(parent.key.toJSON())]
          : [];
      });
      found = { role: position === "key" ? "key" : position === "value" ? "value" : "item", path };
      return visit.BREAK;
    },
  });
  try {
    return found && { ...found, data: document.toJS() };
  } catch {
    // An alias may lack its anchor.
    return found && { ...found, data: undefined };
  }
}

/** Nothing in a comment or in the middle of an expression. */
export function cursorAt(text: string, position: number): Cursor | undefined {
  const from =
    position - (WORD_BEFORE.exec(text.slice(Math.max(0, position - LONGEST_WORD), position))?.[0].length ?? 0);
  const before = text.slice(0, from);
  const after = text.slice(position).replace(WORD_AFTER, "");
  const hasColon = /^["']?\s*:/.test(after);
  // Alone on its line, a word is a key that still lacks its colon.
  const startsLine = before.slice(before.lastIndexOf("\n") + 1).trim() === "";
  const found = locate(before + PLACEHOLDER + (startsLine && !hasColon ? ": " : "") + after);
  return found && { ...found, from, hasColon };
}
