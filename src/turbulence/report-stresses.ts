// Reynolds stresses of a field, over the box and by plane, against a table.
import type { Field } from "../case/types.js";
import { checkChoice, invalidArgument } from "../runtime/arguments.js";

type Name = "uu" | "vv" | "ww" | "uv" | "uw" | "vw";
export type ByStress<Value> = Partial<Record<Name, Value>>;
export type TargetProfiles = { axis: "x" | "y" | "z"; position: ArrayLike<number> } & ByStress<ArrayLike<number>>;

export interface ComparedProfile {
  position: number[];
  achieved: number[];
  target: number[];
}

const NAMES: readonly Name[] = ["uu", "vv", "ww", "uv", "uw", "vw"];

export const meanOf = (values: ArrayLike<number>): number => {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
};

function strideOf({ dims, shape }: Field, axis: string): number {
  return shape.slice(dims.indexOf(axis) + 1).reduce((product, count) => product * count, 1);
}

/** The fluctuation of a field, averaged between neighbours along each axis where `other` stands half a cell on. */
function fluctuationAt(field: Field, other: Field): Float64Array {
  const mean = meanOf(field.data);
  let values = field.data.map((value) => value - mean);
  for (const axis of field.dims) {
    const nodes = field.coords[axis];
    if (other.coords[axis][0] - nodes[0] < (nodes[1] - nodes[0]) / 4) continue;
    const [stride, count] = [strideOf(field, axis), nodes.length];
    values = values.map((value, at, all) => {
      const last = Math.floor(at / stride) % count === count - 1;
      return (value + all[at + (last ? 1 - count : 1) * stride]) / 2;
    });
  }
  return values;
}

/** Each stress, averaged over the planes across `axis`. */
export function planeStresses(fields: readonly Field[], axis: string): [Name, number[], number[]][] {
  return NAMES.flatMap((name): [Name, number[], number[]][] => {
    const [first, second] = [...name].map((letter) => fields["uvw".indexOf(letter)]);
    if (!first || !second) return [];
    const a = fluctuationAt(first, second);
    const b = first === second ? a : fluctuationAt(second, first);
    const position = Array.from(first.coords[axis], (node, i) => Math.max(node, second.coords[axis][i]));
    const [stride, count] = [strideOf(first, axis), position.length];
    const sums = position.map(() => 0);
    for (let at = 0; at < a.length; at++) sums[Math.floor(at / stride) % count] += a[at] * b[at];
    return [[name, position, sums.map((sum) => (sum * count) / a.length)]];
  });
}

export function checkProfiles(table: TargetProfiles, axes: readonly string[]): void {
  checkChoice("stresses.axis", table?.axis, axes);
  const { position } = table;
  if (!(position?.length >= 2) || Array.from(position).some((at, i) => i > 0 && !(at > position[i - 1])))
    throw invalidArgument("stresses.position", "two or more ascending positions", position);
  for (const name of NAMES) {
    if (table[name] !== undefined && table[name].length !== position.length)
      throw invalidArgument(`stresses.${name}`, `${position.length} values`, table[name]);
  }
}

/** Linear between rows, and constant beyond them. A stress that the table lacks is 0. */
export function profileAt(table: TargetProfiles, name: Name, at: number): number {
  const { position, [name]: values } = table;
  if (!values) return 0;
  let i = 1;
  while (i < position.length - 1 && position[i] < at) i++;
  const share = Math.min(1, Math.max(0, (at - position[i - 1]) / (position[i] - position[i - 1])));
  return values[i - 1] + share * (values[i] - values[i - 1]);
}
