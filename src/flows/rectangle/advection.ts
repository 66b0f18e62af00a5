import { cosPi, sinPi } from "../../runtime/elementary.js";
import type { Pointer } from "../../runtime/memory.js";
import type { ChebyshevAxis } from "../../spectral/axis.js";
import { innerSlots } from "../../spectral/folding.js";
import type { Plane } from "../../spectral/plane.js";
import { ProductGrid, type ProductNodes } from "../../spectral/product-grid.js";

/**
 * A disturbance at a distance d from a wall is damped at about ν(π/2d)², which lets the schemes carry it faster.
 * Without this allowance, the tiny cells in the corners of a moving wall would set the step.
 */
const WALL_DAMPING = 1;

/** The spacing of the nodes in the middle of an axis, where it is widest. */
export function widestSpacing({ length, points }: ChebyshevAxis): number {
  return (length * Math.PI) / (2 * (points - 1));
}

/** For each slot of the product grid: one over the solution's local spacing, and then the allowance for damping. */
function rateTable(axis: ChebyshevAxis, points: number, slots: number, viscosity: number): Float64Array {
  const table = new Float64Array(2 * slots).fill(Number.MAX_VALUE / 4, slots);
  const half = axis.length / 2;
  for (let slot = 0; slot < innerSlots(points); slot++) {
    const angle = (slot + 1) / (points - 1);
    const distance = half * (1 - cosPi(angle));
    table[slot] = 1 / (widestSpacing(axis) * sinPi(Math.max(angle, 1 / (axis.points - 1))));
    table[slots + slot] = WALL_DAMPING * viscosity * (1 / (distance * distance) - 1 / (half * half));
  }
  return table;
}

/** The term −u·∇q in convective form. Set the velocity, then carry any number of fields with it. */
export class Advection {
  private readonly grid: ProductGrid;
  private readonly u: Pointer;
  private readonly v: Pointer;
  /** The sign that makes `v` the velocity. */
  private vSign = 1;
  private readonly slopeX: Pointer;
  private readonly slopeY: Pointer;
  private readonly rates: readonly [Pointer, Pointer];

  constructor(
    private readonly plane: Plane,
    nodes: ProductNodes,
    viscosity: number,
  ) {
    const grid = new ProductGrid(plane, nodes);
    this.grid = grid;
    this.u = grid.allocate();
    this.v = grid.allocate();
    this.slopeX = grid.allocate();
    this.slopeY = grid.allocate();
    this.rates = [
      plane.heap.store(rateTable(plane.x, grid.x.points, grid.stride, viscosity)),
      plane.heap.store(rateTable(plane.y, grid.y.points, grid.rows, viscosity)),
    ];
  }

  setVelocity(u: Pointer, v: Pointer): void {
    this.grid.values(this.u, u);
    this.grid.values(this.v, v);
    this.vSign = 1;
  }

  /** `closed` says that ψ is zero on the walls. */
  setStreamFunction(psi: Pointer, closed: boolean): void {
    this.grid.slopeY(this.u, psi, closed);
    this.grid.slopeX(this.v, psi, closed);
    this.vSign = -1;
  }

  carry(out: Pointer, field: Pointer): void {
    const { grid, slopeX, slopeY } = this;
    grid.slopeX(slopeX, field);
    grid.slopeY(slopeY, field);
    grid.sumProducts(slopeY, -1, this.u, slopeX, -this.vSign, this.v, slopeY);
    grid.project(out, slopeY);
  }

  /** Sets the velocity and carries both of its components, using v_y = −u_x. */
  carryMomentum(outU: Pointer, outV: Pointer, u: Pointer, v: Pointer): void {
    const { grid, slopeX: uX, slopeY: work } = this;
    this.setVelocity(u, v);
    this.carry(outU, u);
    grid.slopeX(work, v);
    grid.sumProducts(work, -1, this.u, work, 1, this.v, uX);
    grid.project(outV, work);
  }

  /** The largest |u|/Δx + |v|/Δy at the inner nodes, less the allowance for damping. */
  rate(): number {
    const { grid, rates } = this;
    return this.plane.heap.kernels.largestRate(this.u, this.v, rates[0], rates[1], grid.rows, grid.stride);
  }
}
