// The pieces from which each geometry builds its schema. A schema checks shape; values are checked once evaluated.
import * as v from "valibot";
import { describeValue, listAlternatives } from "../runtime/describe.js";
import { WhorlError } from "../runtime/error.js";
import { suggest } from "../runtime/suggest.js";
import { isField } from "./field.js";
import type { Constant, Field, Varying } from "./types.js";

type Schema<Output> = v.GenericSchema<unknown, Output>;
export type Table = Record<string, unknown>;
/** Names that mean something elsewhere, each with the reason why it cannot be used here. */
type Refusals = Readonly<Record<string, string>>;

interface Objection {
  readonly message: string;
  /** The entry at fault, if not the value as a whole. */
  readonly key?: string;
  readonly unsupported?: boolean;
}

/** Marks an issue, in its `expected` field, as a name that is valid elsewhere. */
const UNSUPPORTED = "a supported name";

function expected(expectation: string, given: unknown): string {
  return `expected ${expectation}; got ${describeValue(given)}.`;
}

function expecting(expectation: string): (issue: v.BaseIssue<unknown>) => string {
  return ({ input }) => expected(expectation, input);
}

export function isTable(value: unknown): value is Table {
  return Object.prototype.toString.call(value) === "[object Object]";
}

function definedEntries(value: Table): [string, unknown][] {
  return Object.entries(value).filter(([, entry]) => entry !== undefined);
}

/** Puts a check with a message of our own ahead of a schema. */
function screened<Output>(
  object: (input: unknown) => Objection | undefined,
  schema: Schema<Output>,
  prepare: (input: unknown) => unknown = (input) => input,
): Schema<Output> {
  const screen = v.rawCheck<unknown>(({ dataset: { value }, addIssue }) => {
    const objection = object(value);
    if (objection === undefined) return;
    const { message, key, unsupported } = objection;
    addIssue({
      message,
      expected: unsupported ? UNSUPPORTED : undefined,
      path: key === undefined ? undefined : [{ type: "unknown", origin: "key", input: value, key, value: undefined }],
    });
  });
  return v.pipe(v.unknown(), screen, v.transform(prepare), schema);
}

/** Fixed keys. An unknown key is reported before a missing one, since it is often the missing one misspelt. */
export function table<Entries extends v.ObjectEntries>(
  entries: Entries,
  refusals: Refusals = {},
  hint: (unknownKey: string) => string | undefined = () => undefined,
): Schema<v.InferOutput<v.StrictObjectSchema<Entries, undefined>>> {
  const keys = Object.keys(entries);
  const object = (input: unknown): Objection | undefined => {
    if (!isTable(input)) return { message: expected(`a table with keys among ${keys.join(", ")}`, input) };
    const key = definedEntries(input).find(([name]) => !keys.includes(name))?.[0];
    if (key === undefined) return undefined;
    if (Object.hasOwn(refusals, key)) return { key, message: refusals[key], unsupported: true };
    return {
      key,
      message: `unknown key.${hint(key) ?? (suggest(key, keys) || ` Expected ${listAlternatives(keys)}.`)}`,
    };
  };
  // A missing key goes on as undefined, so that its own schema says what it should have been.
  const everyKey = (input: unknown): Table => Object.fromEntries(keys.map((key) => [key, (input as Table)[key]]));
  return screened(object, v.strictObject(entries), everyKey);
}

export function choice<const Name extends string>(names: readonly Name[], refusals: Refusals = {}): Schema<Name> {
  const expectation = listAlternatives(names.map((name) => `"${name}"`));
  const object = (input: unknown): Objection | undefined => {
    if (typeof input !== "string") return { message: expected(expectation, input) };
    if (names.includes(input as Name)) return undefined;
    if (!Object.hasOwn(refusals, input)) return { message: expected(expectation, input) + suggest(input, names) };
    return { message: `"${input}" ${refusals[input]}. Use ${expectation}.`, unsupported: true };
  };
  return screened(object, v.picklist(names));
}

/** The same reason for each of several names. */
export function refuseAll(names: readonly string[], reason: string): Refusals {
  return Object.fromEntries(names.map((name) => [name, reason]));
}

/** NaN passes here, to be reported with the infinities when it is evaluated. */
const scalars = [v.number(), v.nan(), v.string()] as const;

export const constant: Schema<Constant> = v.union(scalars, expecting("a number or an expression"));

export const flag: Schema<boolean> = v.boolean(expecting("true or false"));

export const varying: Schema<Varying<string>> = v.union(
  [...scalars, v.custom<Varying<string>>((input) => typeof input === "function")],
  expecting("a number, an expression or a function"),
);

/** Like `varying`, or a field of another run. */
export const initialValue: Schema<Varying<string> | Field> = v.union(
  [...scalars, v.custom<Varying<string> | Field>((input) => typeof input === "function" || isField(input))],
  expecting("a number, an expression, a function or a field"),
);

export const interval: Schema<[Constant, Constant]> = screened(
  (input) => (Array.isArray(input) && input.length === 2 ? undefined : { message: expected("[start, end]", input) }),
  v.strictTuple([constant, constant]),
);

export const parameters: Schema<Record<string, Constant>> = screened(
  (input) => {
    if (!isTable(input)) return { message: expected("a table of names and values", input) };
    // A record schema would drop these silently.
    const key = ["__proto__", "constructor", "prototype"].find((name) => Object.hasOwn(input, name));
    return key === undefined ? undefined : { key, message: `"${key}" is reserved. Rename the parameter.` };
  },
  v.record(v.string(), constant),
  (input) => Object.fromEntries(definedEntries(input as Table)),
);

/** Only the `geometry` of a case, which decides what its other keys may be. */
export function geometryOf<Name extends string>(geometry: Schema<Name>): Schema<{ geometry: Name }> {
  return screened(
    (input) => (isTable(input) ? undefined : { message: expected("a table of keys", input) }),
    v.object({ geometry }),
    (input) => {
      const { geometry } = input as Table;
      return { geometry };
    },
  );
}

/** A copy of `input` with defaults filled in, or the first thing wrong with it as a `WhorlError`. */
export function validate<Output>(schema: Schema<Output>, input: unknown): Output {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const names = (issue.path ?? []).map((item) => item.key).filter((key) => typeof key === "string");
  const code = issue.expected === UNSUPPORTED ? "UNSUPPORTED" : "INVALID_CASE";
  throw new WhorlError(code, issue.message, { key: names.length === 0 ? "case" : names.join(".") });
}
