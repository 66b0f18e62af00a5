import { describeValue, listAlternatives } from "../case/describe.js";
import { suggest } from "../case/suggest.js";
import { WhorlError } from "../runtime/error.js";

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
