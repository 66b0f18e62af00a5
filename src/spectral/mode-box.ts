import type { Heap } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { FACTOR } from "../transforms/factors.js";
import { countOf, GridFft } from "../transforms/grid-fft.js";

/**
 * The Fourier modes of a real periodic field with wavenumbers up to ±K on each axis, and k ≥ 0 on x, which is fastest.
 * They ascend along every axis, as in a compact Hermitian convolution. Lists by axis are x, y, z; in 2D, z has one mode.
 */
export class ModeBox {
  readonly counts: readonly number[];
  readonly count: number;
  /** Doubles in a field. */
  readonly size: number;
  /** The mode k = 0. */
  readonly origin: number;
  /** Entries in a set of axis tables, and where each axis starts. */
  readonly tableLength: number;
  readonly tableStarts: readonly number[];
  private readonly fft: GridFft;

  constructor(
    readonly heap: Heap,
    readonly points: readonly number[],
    readonly lengths: readonly number[],
    readonly highest: readonly number[],
  ) {
    const counts = highest.map((k, axis) => (axis === 0 ? k + 1 : 2 * k + 1));
    this.counts = counts;
    this.count = countOf(counts);
    this.size = 2 * this.count;
    this.origin = this.modeOf(0, 0, 0);
    this.tableStarts = [0, counts[0], counts[0] + counts[1]];
    this.tableLength = counts[0] + counts[1] + counts[2];
    this.fft = new GridFft(heap, points.toReversed(), true, 1, 2 * (Math.floor(points[0] / 2) + 1));
  }

  /** Doubles of work space for `analyze` and `synthesize`. */
  get gridSize(): number {
    return this.fft.modeGap * this.points[1] * this.points[2];
  }

  modeOf(i: number, j: number, l: number): number {
    return i + this.counts[0] * (j + this.highest[1] + this.counts[1] * (l + this.highest[2]));
  }

  wavenumber(axis: number, index: number): number {
    return (2 * Math.PI * index) / this.lengths[axis];
  }

  /** Axis tables of a function of the axis and the signed index of the mode. */
  table(value: (axis: number, index: number) => number): number[] {
    return this.counts.flatMap((count, axis) =>
      Array.from({ length: count }, (_, i) => value(axis, axis === 0 ? i : i - this.highest[axis])),
    );
  }

  /** Visits every mode with its signed indices, and k². */
  forEach(visit: (mode: number, square: number, i: number, j: number, l: number) => void): void {
    const [kx, ky, kz] = this.highest;
    const [x, y, z] = [0, 1, 2].map((axis) => this.wavenumber(axis, 1));
    for (let l = -kz, mode = 0; l <= kz; l++) {
      for (let j = -ky; j <= ky; j++)
        for (let i = 0; i <= kx; i++) visit(mode++, i * x * i * x + j * y * j * y + l * z * l * z, i, j, l);
    }
  }

  /** Allocates one real number per mode. */
  weights(value: (square: number, i: number, j: number, l: number) => number): Pointer {
    const weights = this.heap.allocate(this.count);
    const { f64 } = this.heap;
    this.forEach((mode, square, i, j, l) => {
      f64[weights + mode] = value(square, i, j, l);
    });
    return weights;
  }

  /** Multiplies by the factors of one axis, out of axis tables of factors, with the `twist` kernel's flags. */
  twist(out: Pointer, x: Pointer, factors: Pointer, axis: number, flags: number): void {
    const { counts } = this;
    const { kernels } = this.heap;
    const w = factors + FACTOR * this.tableStarts[axis];
    const row = 2 * counts[0];
    const plane = row * counts[1];
    if (axis === 0) kernels.twist(out, 2, row, x, 2, row, w, FACTOR, 0, counts[0], counts[1] * counts[2], flags);
    else if (axis === 2) kernels.twist(out, 2, plane, x, 2, plane, w, 0, FACTOR, plane / 2, counts[2], flags);
    else
      for (let at = 0; at < this.size; at += plane)
        kernels.twist(out + at, 2, row, x + at, 2, row, w, 0, FACTOR, counts[0], counts[1], flags);
  }

  /** Makes the modes with kx = 0 conjugate in pairs. Otherwise their rounding errors, which no product sees, may grow. */
  symmetrize(field: Pointer): void {
    const { f64 } = this.heap;
    const row = 2 * this.counts[0];
    for (let low = field, high = field + this.size - row; low < high; low += row, high -= row) {
      f64[low] = f64[high];
      f64[low + 1] = -f64[high + 1];
    }
  }

  /** The modes of row-major values in linear memory, which may be at the start of `grid`. */
  analyze(out: Pointer, values: Pointer, grid: Pointer): void {
    const { points, fft } = this;
    const { kernels } = this.heap;
    for (let row = points[1] * points[2] - 1; row >= 0; row--)
      kernels.copy(grid + row * fft.modeGap, values + row * points[0], points[0]);
    fft.forward(grid, grid);
    const width = 2 * this.counts[0];
    for (let row = 0; row * width < this.size; row++)
      kernels.scale(out + row * width, 1 / countOf(points), grid + this.gridRow(row), width);
  }

  /** A copy of the field's values, row-major. */
  synthesize(
    field: Pointer,
    grid: Pointer,
    values: Float64Array = new Float64Array(countOf(this.points)),
  ): Float64Array {
    const { points, fft } = this;
    const { kernels, f64 } = this.heap;
    const width = 2 * this.counts[0];
    kernels.fill(grid, 0, this.gridSize);
    for (let row = 0; row * width < this.size; row++)
      kernels.copy(grid + this.gridRow(row), field + row * width, width);
    fft.backward(grid, grid);
    for (let at = 0, from = grid; at < values.length; at += points[0], from += fft.modeGap)
      values.set(f64.subarray(from, from + points[0]), at);
    return values;
  }

  private gridRow(row: number): number {
    const { points, highest, counts } = this;
    const j = ((row % counts[1]) - highest[1] + points[1]) % points[1];
    const l = (Math.floor(row / counts[1]) - highest[2] + points[2]) % points[2];
    return (l * points[1] + j) * this.fft.modeGap;
  }
}
