import {
  byRegion,
  type Coefficient,
  type Data,
  type Domain,
  fieldValue,
  inRegion,
  InputError,
  setting,
} from "@st/core";
import { formatNames, range } from "@st/core/internal";
import { childKey, isMap } from "../document/source.js";
import type { Scope } from "@st/expression";
import { quoted, suggestion } from "../suggest.js";
import { KeyError, LengthError, mismatch, withKey } from "./faults.js";

type Entries = Coefficient | Entries[];

/** The domain's own spelling of a name: an accent may be part of a letter or a character of its own. */
export function spelledAs(name: string, known: readonly string[]): string {
  return known.includes(name) ? name : (known.find((other) => other.normalize() === name.normalize()) ?? name);
}

/** Reads scalars, vectors and matrices of expressions. `{regions: …}` may stand for a whole one or for an entry. */
export class CoefficientReader {
  private readonly scope: Scope;
  private readonly domain: Domain;
  private readonly regionNames: string[];
  private readonly fields: Readonly<Record<string, Data>>;

  constructor(scope: Scope, domain: Domain, fields: readonly string[] = []) {
    this.fields = Object.fromEntries(fields.map((name) => [name, fieldValue(name)]));
    this.scope = scope;
    this.domain = domain;
    this.regionNames = [...new Set(domain.regions.flat())];
  }

  /** A reader whose expressions may use these fields. */
  using(fields: readonly string[] | undefined): CoefficientReader {
    return fields ? new CoefficientReader(this.scope, this.domain, fields) : this;
  }

  read(kind: "scalar" | "vector" | "matrix", value: unknown, key: string, regional = true): Entries {
    if (isMap(value) && regional) return this.byRegion(kind, value, key);
    const d = this.domain.dimension;
    const single = typeof value === "number" || typeof value === "string";
    if (single && kind !== "vector") return this.scope.dependent(value, d, this.fields, key);
    if (single && (d === 1 || value === 0 || value === "0"))
      return range(d).map(() => this.scope.dependent(value, d, this.fields, key));
    if (!Array.isArray(value) || kind === "scalar") throw mismatch(setting[kind](), value, key);
    if (value.length !== d) {
      const what = kind === "vector" ? "entries" : "rows";
      throw new LengthError(`expected ${d} ${what} in ${d}D, but got ${value.length}`, key);
    }
    return value.map((item, i) => {
      if (kind === "matrix" && d > 1 && !Array.isArray(item)) {
        throw new InputError("expected a row; a matrix is a list of rows, as in [[2, 0], [0, 1]]", childKey(key, i));
      }
      return this.read(kind === "matrix" ? "vector" : "scalar", item, childKey(key, i), regional);
    });
  }

  private byRegion(kind: "scalar" | "vector" | "matrix", map: Record<string, unknown>, parent: string): Entries {
    const other = Object.keys(map).find((name) => name !== "regions");
    if (other !== undefined) {
      const message = `unknown key ${quoted(other)}; values by region are written {regions: {name: value, default: value}}`;
      throw new KeyError(message, childKey(parent, other));
    }
    const key = childKey(parent, "regions");
    if (!isMap(map.regions)) throw mismatch(setting.named(setting.scalar()), map.regions, key);
    // Overlapping regions may hold the same value, which they must then share.
    const read = new Map<string, Entries>();
    const values = Object.entries(map.regions).map(([given, value]): [string, Entries] => {
      const name = this.regionName(given, childKey(key, given));
      const entries = this.read(kind, value, childKey(key, given), false);
      const text = JSON.stringify(value);
      if (!read.has(text)) read.set(text, entries);
      return [name, read.get(text) as Entries];
    });

    const gather = (pick: (entries: Entries) => Entries): Coefficient => {
      const gathered = byRegion(Object.fromEntries(values.map(([name, entries]) => [name, pick(entries) as Data])));
      return { names: gathered.names, inRegion: (names) => withKey(key, () => inRegion(gathered, names)) };
    };
    const axes = range(this.domain.dimension);
    if (kind === "vector") return axes.map((i) => gather((vector) => (vector as Entries[])[i]));
    if (!values.some(([, entries]) => Array.isArray(entries))) return gather((scalar) => scalar);
    return axes.map((i) =>
      axes.map((j) => gather((a) => (Array.isArray(a) ? (a[i] as Entries[])[j] : i === j ? a : 0))),
    );
  }

  private regionName(given: string, key: string): string {
    const name = spelledAs(given, this.regionNames);
    if (name === "default" || this.regionNames.includes(name)) return name;
    const near = suggestion(name, [...this.regionNames, "default"], "regions");
    const hint = near.endsWith("?") ? `; ${near}` : "";
    throw new KeyError(
      `the domain has no region ${quoted(name)}; its regions are: ${formatNames(this.regionNames)}${hint}`,
      key,
    );
  }
}
