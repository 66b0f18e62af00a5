import type { Field } from "../case/types.js";
import { checkArray, invalidArgument } from "../runtime/arguments.js";

export function checkField(field: Field): void {
  if (typeof field?.name !== "string" || !Array.isArray(field.dims) || !Array.isArray(field.shape)) {
    throw invalidArgument("field", "{ name, dims, shape, coords, data }", field);
  }
  const { name, dims, shape, coords, data } = field;
  if (dims.length < 1 || dims.length > 3 || new Set(dims).size !== dims.length || shape.length !== dims.length) {
    throw invalidArgument(`${name}.dims`, "one to three different axes, each with a size in shape", dims.join(", "));
  }
  dims.forEach((axis, i) => {
    const nodes = coords?.[axis];
    checkArray(`${name}.coords.${axis}`, nodes, shape[i]);
    const wrong = nodes.findIndex((node, j) => !Number.isFinite(node) || node <= nodes[j - 1]);
    if (wrong >= 0 || nodes.length === 0) {
      throw invalidArgument(`${name}.coords.${axis}`, "finite, ascending coordinates", nodes[wrong]);
    }
  });
  checkArray(`${name}.data`, data, sizeOf(shape), shape.join(" × "));
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, points) => size * points, 1);
}

/** How far apart neighbours along an axis lie in row-major data. */
export function strideOf({ dims, shape }: Pick<Field, "dims" | "shape">, axis: string): number {
  return dims.includes(axis) ? sizeOf(shape.slice(dims.indexOf(axis) + 1)) : 0;
}

/** The axes of fields that go into one file, where a name can stand for only one thing. */
export function sharedAxes(fields: readonly Field[]): Map<string, Float64Array> {
  if (!Array.isArray(fields) || fields.length === 0) throw invalidArgument("fields", "one field or more", fields);
  const axes = new Map<string, Float64Array>();
  fields.forEach((field: Field, i) => {
    checkField(field);
    if (fields.findIndex(({ name }) => name === field.name) < i) {
      throw invalidArgument("fields", "each name once", field.name);
    }
    for (const axis of field.dims) {
      const nodes = field.coords[axis];
      const known = axes.get(axis) ?? nodes;
      if (known.length !== nodes.length || known.some((node, j) => node !== nodes[j])) {
        throw invalidArgument("fields", `the same coordinates along ${axis} in every field`, field.name);
      }
      axes.set(axis, nodes);
    }
  });
  return axes;
}

export function checkFinite(key: string, given: unknown): void {
  if (!Number.isFinite(given)) throw invalidArgument(key, "a finite number", given);
}
