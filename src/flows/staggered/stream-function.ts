import type { InitialQuantity } from "../../case/quantity.js";
import type { ResolvedRectangle } from "../../case/resolve.js";
import type { Pointer } from "../../runtime/memory.js";
import { initialValues } from "../initial-values.js";
import type { MacGrid, Position } from "./grid.js";
import { FastHelmholtz } from "./helmholtz.js";
import { SLOT, type StaggeredSystem } from "./system.js";

/** ψ at the nodes, from 0 at the lower left corner. It is exact, since the flux out of every cell is zero. */
export function streamFunction({ heap, x, y, size, count }: MacGrid, state: Pointer): Float64Array {
  const u = state + SLOT.faceU * size;
  const v = state + SLOT.faceV * size;
  const psi = new Float64Array(count);
  for (let i = 1; i < x.points; i++) psi[i] = psi[i - 1] - x.spacing * heap.f64[v + i - 1];
  for (let at = 0; at < count - y.stride; at++) psi[at + y.stride] = psi[at] + y.spacing * heap.f64[u + at];
  return psi;
}

/**
 * Writes the solenoidal velocity that has the initial vorticity and the walls' normal velocity.
 * It may slip along the walls, as a flow does at the instant that they start to move.
 */
export function initializeState(
  grid: MacGrid,
  system: StaggeredSystem,
  initial: ResolvedRectangle["initial"],
  state: Pointer,
): void {
  const { heap, x, y, size } = grid;
  const { sides } = system.walls;
  const sample = (quantity: InitialQuantity, alongX: Position, alongY: Position): Pointer => {
    const values = initialValues(heap, quantity, grid.axes(alongX, alongY));
    const field = grid.allocate();
    const width = x[alongX].length;
    for (let j = 0; j < y[alongY].length; j++) {
      heap.f64.set(values.subarray(j * width, (j + 1) * width), field + j * y.stride);
    }
    return field;
  };
  const vorticity = grid.allocate();
  if ("vorticity" in initial) heap.kernels.copy(vorticity, sample(initial.vorticity, "nodes", "nodes"), size);
  else grid.curl(vorticity, sample(initial.u, "nodes", "centres"), sample(initial.v, "centres", "nodes"));
  const poisson = new FastHelmholtz(grid, "node", "node");
  const psi = grid.allocate();
  const { f64, kernels } = heap;
  kernels.copy(psi, vorticity, size);
  f64[psi] = 0;
  // The lower walls come first, so that each wall starts from a corner that is known.
  for (const { direction, node, sign, across, along, faces } of sides.toSorted((a, b) => a.sign - b.sign)) {
    const inwards = -sign * across.stride;
    for (let k = 1, at = psi + node + along.stride; k < along.points; k++, at += along.stride) {
      f64[at] = f64[at - along.stride] + (1 - 2 * direction) * along.spacing * f64[faces + k - 1];
      if (k < along.points - 1) f64[at + inwards] += f64[at] / (across.spacing * across.spacing);
    }
    if ("vorticity" in initial) continue;
    for (let k = 0, at = vorticity + node; k < along.points; k++, at += along.stride) {
      f64[at] = 2 * f64[at + inwards] - f64[at + 2 * inwards];
    }
  }
  poisson.solve(psi);
  grid.rotatedGradient(state + SLOT.faceU * size, state + SLOT.faceV * size, psi);
  system.completeNodes(state);
  kernels.copy(state, vorticity, size);
  for (const { direction, node, cell, sign, across, along } of sides) {
    const wall = state + (SLOT.v - direction) * size + node;
    const beside = state + (SLOT.faceV - direction) * size + cell;
    for (let k = 1, at = along.stride; k < along.points - 1; k++, at += along.stride) {
      f64[wall + at] = 1.5 * f64[beside + at] - 0.5 * f64[beside + at - sign * across.stride];
    }
  }
}
