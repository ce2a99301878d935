import type { ReportSection } from "@st/plot";
import { Document, isScalar, visit } from "yaml";

/** A listing stops after this many characters, as a mesh in the file would make it. */
const LONGEST_LISTING = 20_000;

/** The part of a report that shows the data of the problem file, with any changes by `--set`. */
export function problemSection(data: unknown): ReportSection {
  const document = new Document(data, { aliasDuplicateObjects: false });
  // A point reads better on one line than with a line for each coordinate.
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item) && typeof item.value === "number");
    },
  });
  const text = document.toString({ flowCollectionPadding: false });
  return { heading: "Problem", listing: text.length > LONGEST_LISTING ? `${text.slice(0, LONGEST_LISTING)}\n…` : text };
}
