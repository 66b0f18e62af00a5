import type { Pointer } from "../../runtime/memory.js";
import type { Diagnostics } from "../types.js";
import type { MacGrid, Position, UniformAxis } from "./grid.js";
import { SLOT } from "./system.js";

/** The domain mean: by the trapezoidal rule over nodes, and the midpoint rule over centres. */
export function mean({ x, y }: MacGrid, alongX: Position, alongY: Position, value: (at: number) => number): number {
  const weight = ({ points }: UniformAxis, position: Position, k: number): number =>
    (position === "nodes" && (k === 0 || k === points - 1) ? 0.5 : 1) / (points - 1);
  let total = 0;
  for (let j = 0; j < y[alongY].length; j++) {
    let row = 0;
    for (let i = 0; i < x[alongX].length; i++) row += weight(x, alongX, i) * value(j * y.stride + i);
    total += weight(y, alongY, j) * row;
  }
  return total;
}

/** Each term is taken where the grid has it. It allocates in the caller's heap scope. */
export function diagnose(grid: MacGrid, state: Pointer, viscosity: number): Omit<Diagnostics, "cfl" | "spectralTail"> {
  const { heap, x, y, size, count } = grid;
  const u = state + SLOT.faceU * size;
  const v = state + SLOT.faceV * size;
  const divergence = grid.allocate();
  grid.divergence(divergence, u, v);
  const { f64 } = heap;
  const meanSquare = (alongX: Position, alongY: Position, value: (at: number) => number): number =>
    mean(grid, alongX, alongY, (at) => value(at) * value(at));
  // u_y + v_x, from ω and whichever derivative needs no value beyond a wall.
  const shear = (at: number): number => {
    if (at >= y.stride && at < count - y.stride) {
      return f64[state + at] + (2 * (f64[u + at] - f64[u + at - y.stride])) / y.spacing;
    }
    const i = at % x.points;
    const face = v + at - i + Math.max(1, Math.min(i, x.points - 2));
    return (2 * (f64[face] - f64[face - 1])) / x.spacing - f64[state + at];
  };
  const stretch = meanSquare("centres", "centres", (at) => (f64[u + at + 1] - f64[u + at]) / x.spacing);
  const energyU = meanSquare("nodes", "centres", (at) => f64[u + at]);
  const energyV = meanSquare("centres", "nodes", (at) => f64[v + at]);
  return {
    kineticEnergy: (energyU + energyV) / 2,
    enstrophy: meanSquare("nodes", "nodes", (at) => f64[state + at]) / 2,
    dissipation: viscosity * (4 * stretch + meanSquare("nodes", "nodes", shear)),
    maxDivergence: heap.kernels.largest(divergence, size),
  };
}

/**
 * The velocity's content at the grid scale, relative to the whole: a sixteenth of the fourth difference keeps a
 * sawtooth as it is, and removes smooth fields. A velocity below `restSpeed` is taken for rounding noise.
 */
export function gridScaleShare(grid: MacGrid, state: Pointer, restSpeed: number): number {
  const { heap, x, y, size } = grid;
  const { f64 } = heap;
  const u = state + SLOT.u * size;
  const v = state + SLOT.v * size;
  const rootMeanSquare = (value: (at: number) => number): number =>
    Math.sqrt(mean(grid, "nodes", "nodes", (at) => value(u + at) * value(u + at) + value(v + at) * value(v + at)));
  const sawtooth = ({ points, stride }: UniformAxis): number =>
    rootMeanSquare((at) => {
      const index = Math.floor(((at - u) % size) / stride) % points;
      if (index < 2 || index > points - 3) return 0;
      const near = f64[at - stride] + f64[at + stride];
      return (6 * f64[at] - 4 * near + f64[at - 2 * stride] + f64[at + 2 * stride]) / 16;
    });
  const rough = Math.max(sawtooth(x), sawtooth(y));
  const whole = rootMeanSquare((at) => f64[at]);
  return rough === 0 ? 0 : rough / Math.max(whole, restSpeed);
}
