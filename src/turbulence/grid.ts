// The receiving code's grid, and the derivative in which a field is to be divergence-free.
import { evaluateConstant } from "../case/quantity.js";
import { resolveInterval } from "../case/ranges.js";
import type { Constant } from "../case/types.js";
import { checkChoice, checkCount, checkFlag, checkKeys, invalidArgument } from "../runtime/arguments.js";
import { sinPi } from "../runtime/elementary.js";
import type { BackendOptions } from "../runtime/heap.js";

export type Stencil = "spectral" | "second-order" | "fourth-order";

export interface GridOptions extends BackendOptions {
  /** Three-dimensional if there is a z. */
  domain: { x: readonly Constant[]; y: readonly Constant[]; z?: readonly Constant[] };
  /** Equally spaced, from the start of each axis and without its end. */
  points: { x: Constant; y: Constant; z?: Constant };
  /** Puts each component on the faces of cells: at the nodes of its own axis, and half a cell on along the others. */
  staggered?: boolean;
  /** The central differences in which the divergence vanishes. Default `"spectral"`. */
  stencil?: Stencil;
  /** Default 1. */
  seed?: number;
}

export const GRID_KEYS: readonly string[] = ["domain", "points", "staggered", "stencil", "seed", "backend", "module"];

export interface Grid {
  /** x, y and, in 3D, z. The lists below always have three entries. */
  readonly axes: readonly ("x" | "y" | "z")[];
  readonly points: readonly number[];
  readonly starts: readonly number[];
  readonly lengths: readonly number[];
  readonly staggered: boolean;
  readonly stencil: Stencil;
  readonly seed: number;
}

export function resolveGrid({
  domain,
  points,
  staggered = false,
  stencil = "spectral",
  seed = 1,
  backend = "wasm",
}: GridOptions): Grid {
  const axes = (["x", "y", "z"] as const).slice(0, domain?.z === undefined && points?.z === undefined ? 2 : 3);
  checkKeys("domain", domain, axes);
  checkKeys("points", points, axes);
  checkFlag("staggered", staggered);
  checkChoice("stencil", stencil, ["spectral", "second-order", "fourth-order"]);
  checkChoice("backend", backend, ["wasm", "js"]);
  checkCount("seed", seed, 0);
  const [counts, starts, lengths] = [
    [1, 1, 1],
    [0, 0, 0],
    [1, 1, 1],
  ];
  axes.forEach((axis, i) => {
    const interval = domain[axis];
    if (!Array.isArray(interval) || interval.length !== 2)
      throw invalidArgument(`domain.${axis}`, "[start, end]", interval);
    const [start, end] = resolveInterval(interval, `domain.${axis}`, {});
    counts[i] = evaluateConstant(points[axis], `points.${axis}`, {});
    checkCount(`points.${axis}`, counts[i], 3);
    starts[i] = start;
    lengths[i] = end - start;
  });
  return { axes, points: counts, starts, lengths, staggered, stencil, seed };
}

/** k′, where the grid's derivative along an axis multiplies the wave of this index by ik′. */
export function stencilWavenumber({ points, lengths, staggered, stencil }: Grid, axis: number, index: number): number {
  if (stencil === "spectral") return (2 * Math.PI * index) / lengths[axis];
  const w = index / points[axis];
  const second = staggered ? 2 * sinPi(w) : sinPi(2 * w);
  const fourth = staggered ? (27 * sinPi(w) - sinPi(3 * w)) / 12 : (8 * sinPi(2 * w) - sinPi(4 * w)) / 6;
  return ((stencil === "second-order" ? second : fourth) * points[axis]) / lengths[axis];
}

/** Where a velocity component stands along an axis. */
export function componentNodes(
  { points, starts, lengths, staggered }: Grid,
  component: number,
  axis: number,
): Float64Array {
  const offset = staggered && axis !== component ? 0.5 : 0;
  return Float64Array.from(
    { length: points[axis] },
    (_, i) => starts[axis] + (lengths[axis] * (i + offset)) / points[axis],
  );
}
