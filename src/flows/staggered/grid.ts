import type { ResolvedRectangle } from "../../case/resolve.js";
import type { Heap } from "../../runtime/heap.js";
import type { Pointer } from "../../runtime/memory.js";
import type { GridAxis } from "../../spectral/regrid.js";

/** Where values stand along an axis: on the nodes, walls included, or midway between them. */
export type Position = "nodes" | "centres";

export interface UniformAxis extends Readonly<Record<Position, Float64Array>> {
  readonly name: "x" | "y";
  readonly interval: readonly [number, number];
  readonly points: number;
  readonly spacing: number;
  /** The distance in memory between neighbours. */
  readonly stride: number;
}

function uniformAxis(name: "x" | "y", { domain, points }: ResolvedRectangle, stride: number): UniformAxis {
  const [start, end] = domain[name];
  const cells = points[name] - 1;
  const at = (index: number): number => (index === cells ? end : start + ((end - start) * index) / cells);
  return {
    name,
    interval: domain[name],
    points: cells + 1,
    spacing: (end - start) / cells,
    stride,
    nodes: Float64Array.from({ length: cells + 1 }, (_, i) => at(i)),
    centres: Float64Array.from({ length: cells }, (_, i) => at(i + 0.5)),
  };
}

/**
 * The marker-and-cell grid. Every field is stored as the nodes are, row-major, so that a stencil is a sum of shifted
 * arrays. Entry (i, j) is ω at that node, u half a cell above it, v half a cell to its right, and p in the cell
 * between those. Entries that would lie outside the domain are padding.
 */
export class MacGrid {
  readonly x: UniformAxis;
  readonly y: UniformAxis;
  readonly count: number;
  /** Doubles in a field: `count`, made even. */
  readonly size: number;
  /** The first inner node, and the length of the run from it to the last. The run crosses the side walls. */
  readonly first: number;
  readonly span: number;

  constructor(
    readonly heap: Heap,
    setup: ResolvedRectangle,
  ) {
    this.x = uniformAxis("x", setup, 1);
    this.y = uniformAxis("y", setup, this.x.points);
    this.count = this.x.points * this.y.points;
    this.size = this.count + (this.count & 1);
    this.first = this.x.points + 1;
    this.span = this.count - 2 * this.first;
  }

  allocate(fields = 1): Pointer {
    return this.heap.allocate(fields * this.size);
  }

  /** Slowest first. */
  axes(x: Position, y: Position): GridAxis[] {
    return [this.y, this.x].map((axis) => ({
      name: axis.name,
      nodes: axis[axis === this.x ? x : y],
      interval: axis.interval,
      periodic: false,
    }));
  }

  /** The inner nodes get v_x − u_y. The side walls are overwritten with nothing of use. */
  curl(out: Pointer, u: Pointer, v: Pointer): void {
    const { x, y, first, span } = this;
    const a = 1 / x.spacing;
    const b = 1 / y.spacing;
    const { kernels } = this.heap;
    kernels.combineFour(out + first, a, v + first, -a, v + first - 1, -b, u + first, b, u + first - y.stride, span);
  }

  /** u_x + v_y in each cell. */
  divergence(out: Pointer, u: Pointer, v: Pointer): void {
    const { x, y, count, first } = this;
    const a = 1 / x.spacing;
    const b = 1 / y.spacing;
    this.heap.kernels.combineFour(out, a, u + 1, -a, u, b, v + y.stride, -b, v, count - first);
    this.clearLine(out + x.points - 1, y);
  }

  /** u = ψ_y and v = −ψ_x on the faces, with zero padding. */
  rotatedGradient(u: Pointer, v: Pointer, psi: Pointer): void {
    const { x, y, count } = this;
    const { kernels } = this.heap;
    kernels.combine(u, 1 / y.spacing, psi + y.stride, -1 / y.spacing, psi, count - y.stride);
    kernels.combine(v, -1 / x.spacing, psi + 1, 1 / x.spacing, psi, count - 1);
    this.clearLine(u + count - y.stride, x);
    this.clearLine(v + x.points - 1, y);
  }

  clearLine(start: Pointer, { points, stride }: UniformAxis): void {
    const { f64 } = this.heap;
    for (let k = 0; k < points; k++) f64[start + k * stride] = 0;
  }
}
