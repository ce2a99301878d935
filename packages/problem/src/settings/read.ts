import { type Domain, InputError, type NumberBounds, type Setting, type Settings } from "@st/core";
import { keySuggestion } from "@st/core/internal";
import { childKey, isMap } from "../document/source.js";
import type { Scope } from "@st/expression";
import { nearest, quoted } from "../suggest.js";
import { CoefficientReader, spelledAs } from "./coefficients.js";
import { describeNumber, KeyError, mismatch } from "./faults.js";

/** Whether a value has the type that a setting asks for, whatever else is wrong with it. */
function hasType(setting: Setting, value: unknown): boolean {
  const single = typeof value === "number" || typeof value === "string";
  switch (setting.kind) {
    case "number":
    case "text":
      return single;
    case "scalar":
      return single || isMap(value);
    case "vector":
    case "matrix":
      return single || isMap(value) || Array.isArray(value);
    case "flag":
      return typeof value === "boolean";
    case "choice":
      return typeof value === "string" && setting.values.some((word) => sameWord(word, value));
    case "list":
      return Array.isArray(value);
    case "named":
    case "group":
      return isMap(value);
    case "either":
      return setting.options.some((option) => hasType(option, value));
  }
}

function sameWord(word: string, given: string): boolean {
  return word.toLowerCase() === given.trim().toLowerCase();
}

function choices(setting: Setting): readonly string[] {
  return setting.kind === "choice" ? setting.values : setting.kind === "either" ? setting.options.flatMap(choices) : [];
}

/** Refuses a key that is not among `keys`, naming the nearest one, be it one level further down. */
export function refuseUnknownKeys(keys: Settings, map: Record<string, unknown>, parent: string): void {
  const unknown = Object.keys(map).find((name) => !Object.hasOwn(keys, name));
  if (unknown === undefined) return;
  const home = Object.entries(keys).find(([, inner]) => inner.kind === "group" && Object.hasOwn(inner.keys, unknown));
  const known = Object.keys(keys).filter((name) => !name.startsWith("$"));
  const advice = home ? `it belongs under ${quoted(home[0])}` : keySuggestion(unknown, known, "keys here");
  throw new KeyError(`unknown key; ${advice}`, childKey(parent, unknown));
}

/** Checks values against their settings, and turns expressions into numbers and functions. */
export class SettingReader {
  private readonly scope: Scope;
  private readonly coefficients: CoefficientReader | undefined;
  private readonly names: readonly string[];

  /** Without a domain, only constants can be read. */
  constructor(scope: Scope, domain?: Domain) {
    this.scope = scope;
    this.coefficients = domain && new CoefficientReader(scope, domain);
    this.names = domain ? [...domain.boundaries.flat(), ...domain.regions.flat()] : [];
  }

  read<Value>(setting: Setting<Value>, value: unknown, key: string): Value {
    if (!hasType(setting, value)) {
      const near = typeof value === "string" ? nearest(value, choices(setting)) : undefined;
      throw mismatch(setting, value, key, near ? `; did you mean ${quoted(near)}?` : "");
    }
    return this.convert(setting, value, key) as Value;
  }

  private convert(setting: Setting, value: unknown, key: string): unknown {
    switch (setting.kind) {
      case "number":
        return this.number(setting, value as number | string, key);
      case "scalar":
      case "vector":
      case "matrix":
        if (!this.coefficients) throw new TypeError(`${key} is read before the domain is known`);
        return this.coefficients.using(setting.fields).read(setting.kind, value, key);
      case "flag":
        return value;
      case "text":
        return String(value);
      case "choice":
        return (
          setting.values.find((word) => word === value) ??
          setting.values.find((word) => sameWord(word, value as string))
        );
      case "list":
        return (value as unknown[]).map((item, i) => this.read(setting.of, item, childKey(key, i)));
      case "named":
        return this.named(setting.of, value as Record<string, unknown>, key);
      case "group":
        return this.group(setting.keys, value as Record<string, unknown>, key);
      case "either":
        return this.convert(this.option(setting, value, key), value, key);
    }
  }

  private number(bounds: NumberBounds, source: number | string, key: string): number {
    const { integer, above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = bounds;
    const value = this.scope.constant(source, key);
    const inside = value > above && value >= atLeast && value < below && value <= atMost;
    if (inside && (!integer || Number.isInteger(value))) return value;
    throw new InputError(`expected ${describeNumber(bounds)}, but got ${value}`, key);
  }

  private named(of: Setting, map: Record<string, unknown>, key: string): Record<string, unknown> {
    // Overlapping boundaries may hold the same condition, which they must then share.
    const shared = new Map<string, unknown>();
    const entries = Object.entries(map).map(([name, item]) => {
      const value = this.read(of, item, childKey(key, name));
      const text = JSON.stringify(item);
      if (!shared.has(text)) shared.set(text, value);
      return [spelledAs(name, this.names), shared.get(text)];
    });
    return Object.fromEntries(entries);
  }

  private group(keys: Settings, map: Record<string, unknown>, parent: string): Record<string, unknown> {
    refuseUnknownKeys(keys, map, parent);
    const values: Record<string, unknown> = {};
    for (const [name, setting] of Object.entries(keys)) {
      const value = Object.hasOwn(map, name) ? map[name] : undefined;
      // A heading whose entries are all commented out is as good as absent, and so is an empty title.
      const mayBeEmpty = ["group", "named", "list"].includes(setting.kind) || ["title", "description"].includes(name);
      const absent = value === undefined || (value === null && mayBeEmpty);
      if (!absent) values[name] = this.read(setting, value, childKey(parent, name));
      else if (setting.required) throw new InputError(`the key ${quoted(name)} is missing`, parent);
    }
    return values;
  }

  /** The form that a value has: the first of its type, and among groups the one that has its keys. */
  private option(setting: Setting & { kind: "either" }, value: unknown, key: string): Setting {
    const typed = setting.options.filter((option) => hasType(option, value));
    const groups = typed.filter((option) => option.kind === "group");
    if (!isMap(value) || groups.length === 0) return typed[0];
    const given = Object.keys(value);
    const matches = groups.map(({ keys }) => given.filter((name) => Object.hasOwn(keys, name)));
    const best = matches.reduce((most, names, i) => (names.length > matches[most].length ? i : most), 0);
    const other = typed.find((option) => option.kind !== "group");
    if (matches[best].length === 0 && other) return other;
    refuseUnknownKeys(Object.assign({}, ...groups.map(({ keys }) => keys)), value, key);
    const lacksKey = ({ keys }: { keys: Settings }): boolean =>
      Object.entries(keys).some(([name, { required }]) => required && !given.includes(name));
    const fitting = groups.filter((_, i) => matches[i].length === given.length);
    const isOpen = fitting.length > 1 && (given.length === 0 || fitting.every(lacksKey));
    if (isOpen) throw mismatch(setting, undefined, key);
    const stray = given.find((name) => !matches[best].includes(name));
    if (stray === undefined) return groups[best];
    throw new KeyError(`this cannot be given together with ${quoted(matches[best][0])}`, childKey(key, stray));
  }
}
