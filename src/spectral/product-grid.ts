import { Matrix, product } from "../linalg/matrix.js";
import type { Heap } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { type AxisOperator, type ChebyshevAxis, storeOperator } from "./axis.js";
import { analysisMatrix, synthesisMatrix } from "./chebyshev.js";
import { type ByParity, byParity, foldMatrix, innerSlots } from "./folding.js";
import type { Plane } from "./plane.js";

/** Where products are formed: at the inner nodes, at all nodes, or on a grid that is finer by half and so alias-free. */
export type ProductNodes = "inner" | "all" | "padded";

export interface ProductAxis {
  /** Points of the Chebyshev grid whose nodes are used. */
  readonly points: number;
  readonly value: AxisOperator;
  readonly slope: AxisOperator;
  readonly project: AxisOperator;
}

/** A product has degree 2N, and M + 1 nodes alias T_{2M−k} to T_k: modes up to N are clean once 2M > 3N. */
export function paddedPoints(points: number): number {
  return Math.floor((3 * (points - 1)) / 2) + 2;
}

function productAxis(heap: Heap, axis: ChebyshevAxis, nodes: ProductNodes): ProductAxis {
  const padded = nodes === "padded";
  const points = padded ? paddedPoints(axis.points) : axis.points;
  const resample = (to: number, from: number): Matrix =>
    padded ? product(heap, synthesisMatrix(to, axis.points), analysisMatrix(from, axis.points)) : Matrix.identity(to);
  const refine = resample(points, axis.points);
  const slope = padded ? product(heap, refine, axis.nodalDerivative) : axis.nodalDerivative;

  const walls = nodes === "inner" ? 0 : 1;
  const slots = innerSlots(points) + walls;
  const modes = axis.inner + walls;
  const store = (parts: ByParity<Matrix>, rows: number, columns: number, flips: boolean): AxisOperator =>
    storeOperator(
      heap,
      byParity((parity) => parts[parity].resized(rows, columns)),
      flips,
    );
  return {
    points,
    value: store(axis.fromModes(foldMatrix(refine, false)), slots, modes, false),
    slope: store(axis.fromModes(foldMatrix(slope, true)), slots, axis.inner + 1, true),
    project: store(axis.intoModes(foldMatrix(resample(axis.points, points), false), false), modes, slots, false),
  };
}

/** Takes modes to the nodes where the nonlinear term is formed, and back. Fields here are still split by parity. */
export class ProductGrid {
  readonly x: ProductAxis;
  readonly y: ProductAxis;
  readonly rows: number;
  readonly stride: number;
  readonly partSize: number;
  private readonly half: Pointer;

  constructor(
    private readonly plane: Plane,
    nodes: ProductNodes,
  ) {
    const { heap } = plane;
    this.x = productAxis(heap, plane.x, nodes);
    this.y = plane.y === plane.x ? this.x : productAxis(heap, plane.y, nodes);
    this.rows = this.y.value.outputs;
    this.stride = this.x.value.stride;
    this.partSize = this.rows * this.stride;
    this.half = heap.allocate((this.rows + 1) * Math.max(this.stride, plane.stride));
  }

  allocate(): Pointer {
    return this.plane.heap.allocate(4 * this.partSize);
  }

  values(out: Pointer, field: Pointer): void {
    this.evaluate(out, field, this.x.value, this.y.value);
  }

  slopeX(out: Pointer, field: Pointer): void {
    this.evaluate(out, field, this.x.slope, this.y.value);
  }

  slopeY(out: Pointer, field: Pointer): void {
    this.evaluate(out, field, this.x.value, this.y.slope);
  }

  /** out = a·p·q + b·r·s */
  sumProducts(out: Pointer, a: number, p: Pointer, q: Pointer, b: number, r: Pointer, s: Pointer): void {
    this.plane.heap.kernels.sumProducts(out, a, p, q, b, r, s, this.partSize);
  }

  /** Back to modes. With inner nodes only, the wall values of `out` are not meaningful. */
  project(out: Pointer, values: Pointer): void {
    const { plane, half, rows, stride } = this;
    const { kernels } = plane.heap;
    const { transposes, stride: width, inputs } = this.x.project;
    const { matrices, outputs } = this.y.project;
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const from = values + quadrant * this.partSize;
      const to = plane.part(out, quadrant);
      kernels.multiplyMatrices(half, width, from, stride, transposes[quadrant & 1], width, rows, width, inputs, 0);
      kernels.multiplyMatrices(to, plane.stride, matrices[quadrant >> 1], rows, half, width, outputs, width, rows, 0);
    }
  }

  private evaluate(out: Pointer, field: Pointer, alongX: AxisOperator, alongY: AxisOperator): void {
    const { plane, half, rows, stride } = this;
    const { kernels } = plane.heap;
    const depth = alongY.inputs;
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const from = plane.part(field, quadrant);
      const to = out + (quadrant ^ alongX.flips ^ (2 * alongY.flips)) * this.partSize;
      const right = alongX.transposes[quadrant & 1];
      kernels.multiplyMatrices(half, stride, from, plane.stride, right, stride, depth, stride, alongX.inputs, 0);
      kernels.multiplyMatrices(to, stride, alongY.matrices[quadrant >> 1], depth, half, stride, rows, stride, depth, 0);
    }
  }
}
