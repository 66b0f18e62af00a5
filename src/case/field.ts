import { describeValue } from "../runtime/describe.js";
import { WhorlError } from "../runtime/error.js";
import type { Field } from "./types.js";

export function isField(value: unknown): value is Field {
  return typeof value === "object" && value !== null && "data" in value && "coords" in value;
}

const isNumbers = (value: unknown): value is ArrayLike<number> => Array.isArray(value) || ArrayBuffer.isView(value);

/** Checks a field that came from outside, against the axes that it must have. */
export function checkField(key: string, { dims, coords, data }: Field, axes: readonly string[]): void {
  const refuse = (problem: string): WhorlError => new WhorlError("INVALID_CASE", problem, { key });
  if (!Array.isArray(dims) || dims.length !== axes.length || !axes.every((axis) => dims.includes(axis))) {
    throw refuse(`expected a field with the dims ${axes.join(", ")}; got ${describeValue(dims)}.`);
  }
  let count = 1;
  for (const axis of dims) {
    const nodes = coords?.[axis];
    const ascends = (node: number, i: number): boolean => Number.isFinite(node) && (i === 0 || node > nodes[i - 1]);
    if (!isNumbers(nodes) || nodes.length === 0 || !Array.from(nodes).every(ascends)) {
      throw refuse(`expected coords.${axis} to be ascending numbers.`);
    }
    count *= nodes.length;
  }
  if (!isNumbers(data) || data.length !== count) {
    throw refuse(`expected ${count} values of data; got ${isNumbers(data) ? data.length : describeValue(data)}.`);
  }
  for (let i = 0; i < count; i++) {
    if (!Number.isFinite(data[i]))
      throw new WhorlError("NOT_FINITE", `expected finite data; got ${describeValue(data[i])} at index ${i}.`, { key });
  }
}
