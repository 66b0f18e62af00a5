// Target Reynolds stresses, checked, and their principal axes.
import { createQuantity } from "../case/quantity.js";
import { checkChoice, checkKeys, invalidArgument } from "../runtime/arguments.js";
import { binaryFunctions, unaryFunctions } from "../runtime/js/elementwise.js";
import type { Grid } from "./grid.js";

type Point = { x: number; y: number; z: number };
type Tensor<T> = { uu: T; vv: T; ww: T; uv?: T; uw?: T; vw?: T };
export type Stress = number | string | ((point: Point) => number);
/** Linear between rows. */
export type StressProfile = { axis: "x" | "y" | "z"; position: ArrayLike<number> } & Tensor<ArrayLike<number>>;
export type Stresses = Tensor<Stress> | StressProfile;

/** Entry 3i + j of `axes` is component i of principal direction j. Without shear there is none. */
export interface Principal {
  readonly variances: readonly number[];
  readonly axes?: readonly number[];
}

const NAMES = ["uu", "vv", "ww", "uv", "uw", "vw"] as const;
const PAIRS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 2, 0],
];

/** Jacobi's small rotations keep each principal direction near the axis of its number. */
function diagonalize(values: number[], place: () => string): Principal {
  const [variances, shear] = [values.slice(0, 3), [values[5], values[4], values[3]]];
  const axes = shear.some((value) => value !== 0) ? [1, 0, 0, 0, 1, 0, 0, 0, 1] : undefined;
  const size = Math.abs(variances[0]) + Math.abs(variances[1]) + Math.abs(variances[2]);
  for (let sweep = 0; axes && sweep < 12; sweep++) {
    for (const [p, q, r] of PAIRS) {
      if (Math.abs(shear[r]) <= 1e-16 * size) continue;
      const ratio = (variances[q] - variances[p]) / (2 * shear[r]);
      const t = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
      const c = 1 / Math.sqrt(t * t + 1);
      variances[p] -= t * shear[r];
      variances[q] += t * shear[r];
      [shear[q], shear[p], shear[r]] = [c * (shear[q] - t * shear[p]), c * (t * shear[q] + shear[p]), 0];
      for (let i = 0; i < 9; i += 3)
        [axes[i + p], axes[i + q]] = [c * (axes[i + p] - t * axes[i + q]), c * (t * axes[i + p] + axes[i + q])];
    }
  }
  const least = Math.min(...variances);
  if (least >= -1e-9 * size - 1e-15) return { variances: variances.map((value) => Math.max(value, 0)), axes };
  const given = NAMES.map((name, i) => `${name} = ${values[i]}`).join(", ");
  throw invalidArgument(
    "stresses",
    `realisable stresses, with no negative principal value, ${place()} (${given})`,
    least,
  );
}

function evaluator(given: unknown, key: string): (point: Point) => number {
  if (typeof given === "function") return given as (point: Point) => number;
  if (typeof given !== "number" && typeof given !== "string")
    throw invalidArgument(key, "a number, an expression or a function", given);
  const { terms } = createQuantity(given, key, { parameters: {}, variables: ["x", "y", "z"] });
  const stack = new Float64Array(terms.length);
  return (point) => {
    let top = -1;
    for (const term of terms) {
      if (term.kind === "number") stack[++top] = term.value;
      else if (term.kind === "name") stack[++top] = point[term.name as keyof Point];
      else if (term.kind === "unary") stack[top] = unaryFunctions[term.operation](stack[top]);
      else if (term.kind === "binary") {
        top--;
        stack[top] = binaryFunctions[term.operation](stack[top], stack[top + 1]);
      } else throw invalidArgument(key, "an expression of arithmetic and functions", given);
    }
    return stack[0];
  };
}

function resolveProfile(table: StressProfile, grid: Grid): (point: Point) => Principal {
  checkKeys("stresses", table, ["axis", "position", ...NAMES]);
  checkChoice("stresses.axis", table.axis, ["x", "y", "z"]);
  const rows = table.position?.length;
  if (!(rows >= 2)) throw invalidArgument("stresses.position", "two or more rows", table.position);
  const [position, ...columns] = (["position", ...NAMES] as const).map((name, i) => {
    const column = table[name] ?? (i > 3 ? new Float64Array(rows) : undefined);
    if (column?.length !== rows) throw invalidArgument(`stresses.${name}`, `a list of ${rows} numbers`, column);
    return Array.from(column, (value, row) => {
      if (Number.isFinite(value)) return value;
      throw invalidArgument(`stresses.${name}`, `a finite number in row ${row + 1}`, value);
    });
  });
  position.forEach((at, row) => {
    if (row > 0 && at <= position[row - 1])
      throw invalidArgument("stresses.position", `more than ${position[row - 1]} in row ${row + 1}`, at);
    diagonalize(
      columns.map((column) => column[row]),
      () => `in row ${row + 1}`,
    );
  });
  const axis = grid.axes.indexOf(table.axis);
  const [start, length] = [grid.starts[axis], grid.lengths[axis]];
  if (position[0] > start + 0.02 * length || position[rows - 1] < start + 0.98 * length)
    throw invalidArgument(
      "stresses.position",
      `rows that cover ${table.axis} from ${start} to ${start + length}`,
      `${position[0]} to ${position[rows - 1]}`,
    );
  const known = new Map<number, Principal>();
  return (point) => {
    const at = point[table.axis];
    let found = known.get(at);
    if (found) return found;
    const row = Math.min(Math.max(position.filter((value) => value <= at).length - 1, 0), rows - 2);
    const share = Math.min(Math.max((at - position[row]) / (position[row + 1] - position[row]), 0), 1);
    found = diagonalize(
      columns.map((column) => (1 - share) * column[row] + share * column[row + 1]),
      () => `at ${table.axis} = ${at}`,
    );
    known.set(at, found);
    return found;
  };
}

export function resolveStresses(given: Stresses, grid: Grid): (point: Point) => Principal {
  if (typeof given === "object" && given !== null && ("axis" in given || "position" in given))
    return resolveProfile(given as StressProfile, grid);
  checkKeys("stresses", given, NAMES);
  const parts = NAMES.map((name, i) => evaluator(given[name] ?? (i > 2 ? 0 : undefined), `stresses.${name}`));
  return (point) => {
    const place = (): string => `at x = ${point.x}, y = ${point.y}, z = ${point.z}`;
    const values = parts.map((part, i) => {
      const value = part(point);
      if (Number.isFinite(value)) return value;
      throw invalidArgument(`stresses.${NAMES[i]}`, `a finite number ${place()}`, value);
    });
    return diagonalize(values, place);
  };
}
