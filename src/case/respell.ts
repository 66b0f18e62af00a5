// Gives keys and names the validator's spelling. What matches nothing is left for the validator to refuse.
import { WhorlError } from "../runtime/error.js";
import type { JsonSchema } from "./json-schema.js";
import { isTable } from "./schema.js";
import { standardNumber } from "./tidy.js";

function fold(name: string): string {
  return name.toLowerCase().replace(/[\s_‐‑–−-]/g, "");
}

/** The one of `names` that `given` is, apart from letter case, spaces, hyphens and underscores. */
export function standardName(given: string, names: readonly string[]): string | undefined {
  if (names.includes(given)) return given;
  const folded = fold(given);
  const matches = names.filter((name) => fold(name) === folded);
  return matches.length === 1 ? matches[0] : undefined;
}

function alternatives(schema: JsonSchema): JsonSchema[] {
  return schema.anyOf?.flatMap(alternatives) ?? [schema];
}

/** The standard spelling of a table's key, and the schema of its value. */
export function entryOf(schema: JsonSchema, given: string): [key: string, schema: JsonSchema] {
  for (const { properties = {}, additionalProperties } of alternatives(schema)) {
    const key = standardName(given, Object.keys(properties));
    if (key !== undefined) return [key, properties[key]];
    if (additionalProperties) return [given.trim(), additionalProperties];
  }
  return [given, {}];
}

function respellString(value: string, schema: JsonSchema): unknown {
  const options = alternatives(schema);
  const names = [...options.flatMap((option) => option.enum ?? []), schema.default];
  const name = standardName(
    value,
    [...new Set(names)].filter((known) => typeof known === "string"),
  );
  if (name !== undefined) return name;
  const allows = (type: string): boolean => options.some((option) => option.type === type);
  const word = value.trim();
  if (allows("boolean") && /^(true|false)$/i.test(word)) return word.toLowerCase() === "true";
  const number = allows("number") ? standardNumber(word) : undefined;
  return number === undefined ? value : Number(number);
}

/** Two spellings of one table's name make one table. */
function merged(first: unknown, second: unknown, key: string): unknown {
  if (first === undefined) return second;
  if (!isTable(first) || !isTable(second))
    throw new WhorlError("INVALID_CASE", "is given twice, in two spellings. Keep one.", { key });
  const entries = new Map(Object.entries(first));
  for (const [name, value] of Object.entries(second))
    entries.set(name, merged(entries.get(name), value, `${key}.${name}`));
  return Object.fromEntries(entries);
}

/** A respelt copy of `value`. `onKey` hears each dotted key, as it is now and as it was written. */
export function respell(
  value: unknown,
  schema: JsonSchema,
  onKey: (key: string, written: string) => void = () => {},
  [prefix, writtenPrefix] = ["", ""],
): unknown {
  if (typeof value === "string") return respellString(value, schema);
  if (Array.isArray(value)) {
    const items = alternatives(schema).find((option) => option.items)?.items ?? {};
    return value.map((item) => respell(item, items, onKey, [prefix, writtenPrefix]));
  }
  if (!isTable(value)) return value;
  const entries = new Map<string, unknown>();
  for (const [given, inner] of Object.entries(value)) {
    const [key, innerSchema] = entryOf(schema, given);
    onKey(prefix + key, writtenPrefix + given);
    const respelt = respell(inner, innerSchema, onKey, [`${prefix}${key}.`, `${writtenPrefix}${given}.`]);
    entries.set(key, merged(entries.get(key), respelt, prefix + key));
  }
  return Object.fromEntries(entries);
}
