// What the editor offers: keys and values from the schema, and the names of the domain's boundaries and regions.
import type { Setup } from "../setup.js";
import { type Cursor, cursorAt, PLACEHOLDER } from "./cursor.js";
import { problemOf } from "./problem.js";
import { formsAt, type Schema } from "./schema-walk.js";

/** One entry of the list, as CodeMirror takes it. */
export interface Offer {
  readonly label: string;
  /** The text that takes the place of the word. */
  readonly apply: string;
  readonly type: "property" | "enum";
  /** A word beside the label, and a sentence beside the list. */
  readonly detail?: string;
  readonly info?: string;
}

/** What may replace the text from a position up to the cursor. */
export interface Completions {
  readonly from: number;
  readonly options: readonly Offer[];
}

type Word = Pick<Offer, "label" | "detail" | "info">;

interface NameRule {
  /** Matches the path, joined by slashes. */
  readonly path: RegExp;
  readonly isKey?: boolean;
  readonly kinds: readonly ("boundary" | "region")[];
  /** What may stand there besides the names. */
  readonly others?: readonly string[];
}

/** Where the names of a domain belong. The schema cannot know them. */
const NAME_RULES: readonly NameRule[] = [
  { path: /^boundary$/, isKey: true, kinds: ["boundary"], others: ["default"] },
  { path: /^(?!domain\/).*\/regions$/, isKey: true, kinds: ["region"] },
  { path: /^boundary\/.*\/periodic$/, kinds: ["boundary"] },
  { path: /^quantities\/.*\/(flow|force|over\/boundary)(\/\d+)?$/, kinds: ["boundary"] },
  { path: /^quantities\/.*\/over\/region$/, kinds: ["region"] },
  { path: /^quantities\/.*\/over$/, kinds: ["region", "boundary"] },
  { path: /^residuals\/\d+\/where(\/\d+)?$/, kinds: ["region", "boundary"], others: ["start", "end", "boundary"] },
];

function valueAt(data: unknown, path: Cursor["path"]): unknown {
  return path.reduce((value, step) => (value as Record<string, unknown> | null | undefined)?.[step], data);
}

/** The names in the domain alone, since the rest of the text may have faults. None if the domain has one. */
function namesOf(setup: Setup, data: unknown): Record<"boundary" | "region", string[]> {
  try {
    const text = JSON.stringify({
      domain: valueAt(data, ["domain"]),
      parameters: valueAt(data, ["parameters"]),
      steady: true,
    });
    const { domain } = problemOf({ ...setup, text }, { set: [] });
    return {
      boundary: [...domain.boundaries.flat(), ...Object.keys(domain.interiorFacets ?? {})],
      region: domain.regions.flat(),
    };
  } catch {
    return { boundary: [], region: [] };
  }
}

function domainWords(setup: Setup, { role, path, data }: Cursor): Word[] {
  const rule = NAME_RULES.find((each) => each.path.test(path.join("/")) && Boolean(each.isKey) === (role === "key"));
  if (!rule) return [];
  const names = namesOf(setup, data);
  return [
    ...rule.kinds.flatMap((kind) => names[kind].map((label) => ({ label, detail: kind }))),
    ...(rule.others ?? []).map((label) => ({ label })),
  ];
}

/** The keys that can still join those that a map has. */
function keyWords(forms: readonly Schema[], present: readonly string[]): Word[] {
  const fitting = forms.filter(({ properties = {} }) => present.every((key) => Object.hasOwn(properties, key)));
  // The top level is two forms together, the common keys and those of the equation. Elsewhere the forms are alternatives.
  const usable = fitting.length === 0 || forms[0].definitions ? forms : fitting;
  return usable
    .flatMap(({ properties = {} }) => Object.entries(properties))
    .flatMap(([label, schema]) => (schema === true || label === "$schema" ? [] : { label, info: schema.description }));
}

function valueWords(forms: readonly Schema[]): Word[] {
  return forms
    .flatMap((form) => form.enum ?? (form.type === "boolean" ? ["true", "false"] : []))
    .map((label) => ({ label }));
}

/** A name from a mesh file may hold anything, and then needs quotes. */
function asYaml(word: string): string {
  return /^[\p{L}_][\p{L}\p{N}_ -]*(?<! )$/u.test(word) ? word : JSON.stringify(word);
}

/** What may stand at a position in the text of a setup. */
export function complete(setup: Setup, position: number): Completions | undefined {
  const cursor = cursorAt(setup.text, position);
  if (!cursor) return undefined;
  const { from, role, path, hasColon, data } = cursor;
  const equation = valueAt(data, ["equation"]);
  const forms = formsAt(typeof equation === "string" ? equation : "heat", path);
  const present = role === "key" ? Object.keys(Object(valueAt(data, path))).filter((key) => key !== PLACEHOLDER) : [];
  const names = domainWords(setup, cursor);

  const keys = role === "value" ? [] : [...(role === "key" ? names : []), ...keyWords(forms, present)];
  const values = role === "key" ? [] : [...names, ...valueWords(forms)];
  const offers = [
    ...keys
      .filter(({ label }) => !present.includes(label))
      .map((word): Offer => ({ ...word, type: "property", apply: asYaml(word.label) + (hasColon ? "" : ": ") })),
    ...values.map((word): Offer => ({ ...word, type: "enum", apply: asYaml(word.label) })),
  ];
  const options = [...new Map(offers.map((offer) => [offer.label, offer])).values()];
  return options.length > 0 ? { from, options } : undefined;
}
