// Reads from the JSON Schema of problem files what may stand at a path.
import { problemSchema } from "@st/problem";

/** The part of JSON Schema that the schema of problem files uses. */
export interface Schema {
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly enum?: readonly string[];
  readonly const?: string;
  readonly properties?: Readonly<Record<string, Schema | true>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  readonly anyOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly if?: Schema;
  readonly then?: Schema;
  readonly $ref?: string;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

let root: Schema | undefined;

/** A schema, and all those that it refers to or offers as alternatives. */
function formsOf(schema: Schema | boolean | undefined): Schema[] {
  if (typeof schema !== "object") return [];
  const target = schema.$ref ? root?.definitions?.[schema.$ref.replace("#/definitions/", "")] : undefined;
  return [schema, ...[target, ...(schema.anyOf ?? []), ...(schema.allOf ?? [])].flatMap(formsOf)];
}

function childOf({ items, properties = {}, additionalProperties }: Schema, step: string | number): Schema[] {
  if (typeof step === "number") return formsOf(items);
  return formsOf(Object.hasOwn(properties, step) ? properties[step] : additionalProperties);
}

/** The forms that the value at a path may take, in a problem with this equation. */
export function formsAt(equation: string, path: readonly (string | number)[]): Schema[] {
  root ??= problemSchema() as Schema;
  const own = root.allOf?.find((rule) => (rule.if?.properties?.equation as Schema).const === equation)?.then;
  const top = own ? [root, own] : [root];
  return path.reduce((forms, step) => forms.flatMap((form) => childOf(form, step)), top);
}
