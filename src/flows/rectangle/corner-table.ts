import type { CornerField } from "./corner-flow.js";
import type { Corners } from "./corners.js";

interface Tables {
  readonly weights: Float64Array;
  readonly fields: Map<CornerField, Float64Array>;
}

/** Tabulating costs more than all the diagnostics together, so the tables are kept until the jumps change. */
const KEPT = new WeakMap<Corners, Tables>();

/** Row-major values of a remainder, plus the singular flow of `corners` if there are any. */
export function withCorners(corners: Corners | undefined, name: CornerField, values: Float64Array): Float64Array {
  if (corners === undefined) return values;
  const { heap, x, y } = corners.plane;
  const weights = heap.read(corners.weights, 8);
  let tables = KEPT.get(corners);
  if (!tables?.weights.every((weight, k) => weight === weights[k])) {
    tables = { weights, fields: new Map() };
    KEPT.set(corners, tables);
  }
  const formula = corners.evaluator(name);
  const table =
    tables.fields.get(name) ??
    values.map((_, at) => formula(x.nodes[at % x.points], y.nodes[Math.floor(at / x.points)]));
  tables.fields.set(name, table);
  return values.map((value, at) => value + table[at]);
}
