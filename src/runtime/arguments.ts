import { describeValue, listAlternatives } from "./describe.js";
import { WhorlError } from "./error.js";
import { suggest } from "./suggest.js";

export function invalidArgument(key: string, expected: string, given: unknown, hint = ""): WhorlError {
  return new WhorlError("INVALID_ARGUMENT", `expected ${expected}; got ${describeValue(given)}.${hint}`, { key });
}

export function checkChoice(key: string, given: unknown, choices: readonly string[]): void {
  if (choices.includes(given as string)) return;
  const expected = listAlternatives(choices.map((choice) => `"${choice}"`));
  throw invalidArgument(key, expected, given, typeof given === "string" ? suggest(given, choices) : "");
}

/** Checks that `given` is an object with no keys but `names`, so that a misspelt option is never ignored. */
export function checkKeys(key: string, given: unknown, names: readonly string[]): void {
  if (typeof given !== "object" || given === null) throw invalidArgument(key, `{ ${names.join(", ")} }`, given);
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || names.includes(name)) continue;
    const hint = suggest(name, names) || ` Expected ${listAlternatives(names)}.`;
    throw new WhorlError("INVALID_ARGUMENT", `unknown key.${hint}`, { key: `${key}.${name}` });
  }
}

export function checkCallback(key: string, given: unknown): void {
  if (given !== undefined && typeof given !== "function") throw invalidArgument(key, "a function", given);
}

/** The point, with coordinates that rounding put just outside the domain moved onto its edge. */
export function checkPoint(
  point: Readonly<Record<string, number>>,
  domain: Readonly<Record<string, readonly [number, number]>>,
): Record<string, number> {
  checkKeys("point", point, Object.keys(domain));
  const checked: Record<string, number> = {};
  for (const [axis, [start, end]] of Object.entries(domain)) {
    const value = point[axis];
    const slack = 1e-12 * Math.max(end - start, Math.abs(start), Math.abs(end));
    if (typeof value !== "number" || !(value >= start - slack && value <= end + slack)) {
      throw invalidArgument(`point.${axis}`, `a number from ${start} to ${end}`, value);
    }
    checked[axis] = Math.min(Math.max(value, start), end);
  }
  return checked;
}

export function checkCount(key: string, given: unknown, least = 1): asserts given is number {
  if (!Number.isSafeInteger(given) || (given as number) < least)
    throw invalidArgument(key, `a whole number, ${least} or more`, given);
}

export function checkFlag(key: string, given: unknown): void {
  if (given !== undefined && typeof given !== "boolean") throw invalidArgument(key, "true or false", given);
}

/** Checks for a Float64Array of one length, from any realm. `layout` says what that length is made of. */
export function checkArray(key: string, given: unknown, length: number, layout = ""): asserts given is Float64Array {
  const type = ArrayBuffer.isView(given) ? (given as Float64Array)[Symbol.toStringTag] : undefined;
  const size = (given as ArrayLike<number> | undefined)?.length;
  if (type === "Float64Array" && size === length) return;
  const kind = type ?? (Array.isArray(given) ? "plain array" : undefined);
  const got =
    kind === undefined ? describeValue(given) : `${/^[AI]/.test(kind) ? "an" : "a"} ${kind} of length ${size}`;
  const message = `expected a Float64Array of length ${length}${layout && ` (${layout})`}; got ${got}.`;
  throw new WhorlError("INVALID_ARGUMENT", message, { key });
}
