import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";

/** Where an elimination met a zero pivot. Both count from 0. */
export interface Breakdown {
  pivot: number;
  matrix: number;
}

/** Systems swept together: enough to hide the latency of the recurrence, few enough to stay in cache. */
const GROUP = 32;

/** LU with partial pivoting of `batch` real banded matrices. Call `clear`, `set` the entries, then `factor`. */
export class BandedLu {
  private readonly lanes: number;
  private readonly slots: number;
  private readonly band: Pointer;
  private readonly pivots: Pointer;
  private readonly work: Pointer;
  private swapped = false;

  constructor(
    private readonly space: Workspace,
    readonly size: number,
    readonly lower: number,
    readonly upper: number,
    readonly batch = 1,
  ) {
    this.lanes = batch + (batch & 1);
    this.slots = 2 * lower + upper + 1;
    this.band = space.allocate(size * this.slots * this.lanes);
    this.pivots = space.allocate(size * this.lanes);
    this.work = space.allocate(size * Math.min(this.lanes, GROUP));
  }

  clear(): void {
    this.space.kernels.fill(this.band, 0, this.size * this.slots * this.lanes);
    if (this.lanes > this.batch) for (let i = 0; i < this.size; i++) this.set(this.batch, i, i, 1);
  }

  set(matrix: number, row: number, column: number, value: number): void {
    this.space.f64[this.entry(row, column) + matrix] = value;
  }

  factor(): Breakdown | undefined {
    const { size, lower, upper, lanes, batch } = this;
    const { f64, kernels } = this.space;
    this.swapped = kernels.factorBanded(this.band, this.pivots, size, lower, upper, lanes) === 1;
    for (let pivot = 0; pivot < size; pivot++) {
      for (let matrix = 0, at = this.entry(pivot, pivot); matrix < batch; matrix++, at++) {
        if (f64[at] === 0 || !Number.isFinite(f64[at])) return { pivot, matrix };
      }
    }
    return undefined;
  }

  /** In place. Row i of column c for matrix m is at x + m·gap + i·stride + c. A complex vector is two columns. */
  solve(x: Pointer, stride: number, gap: number, columns: number): void {
    const { size, batch, work } = this;
    const { kernels } = this.space;
    const pairs = columns >> 1;
    for (let first = 0; first < batch; first += GROUP) {
      const count = Math.min(GROUP, batch - first);
      const start = x + first * gap;
      if (pairs >= count) for (let m = 0; m < count; m++) this.sweep(start + m * gap, stride, 2, first + m, 0, pairs);
      else for (let c = 0; c < pairs; c++) this.sweep(start + 2 * c, stride, gap, first, 1, count);
      if (!(columns & 1)) continue;
      // An odd column shares its vector with that of the next matrix.
      const last = start + columns - 1;
      const width = count + (count & 1);
      for (let m = 0; m < count; m++) kernels.copyStrided(work + m, width, last + m * gap, stride, size);
      this.sweep(work, width, 2, first, 2, width / 2);
      for (let m = 0; m < count; m++) kernels.copyStrided(last + m * gap, stride, work + m, width, size);
    }
  }

  private entry(row: number, column: number): Pointer {
    return this.band + (row * this.slots + column - row + this.lower) * this.lanes;
  }

  private sweep(x: Pointer, stride: number, gap: number, matrix: number, step: number, count: number): void {
    const { size, lower, upper, lanes } = this;
    const pivots = this.swapped ? this.pivots + matrix : 0;
    this.space.kernels.solveBanded(x, stride, gap, this.band + matrix, pivots, step, size, lower, upper, lanes, count);
  }
}
