import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";

/** LU with complete pivoting of the row-major square matrix at `entries`, in place. */
export class DenseLu {
  readonly entries: Pointer;
  private readonly rowOrder: Pointer;
  private readonly columnOrder: Pointer;
  private readonly work: Pointer;

  constructor(
    private readonly space: Workspace,
    readonly size: number,
  ) {
    this.entries = space.allocate(size * size);
    this.rowOrder = space.allocate(size);
    this.columnOrder = space.allocate(size);
    this.work = space.allocate(size);
  }

  /** The first zero pivot, if there is one. */
  factor(): number | undefined {
    const { size, rowOrder, columnOrder } = this;
    const { i32, kernels } = this.space;
    for (let i = 0; i < size; i++) i32[2 * rowOrder + i] = i32[2 * columnOrder + i] = i;
    const rank = kernels.factorComplete(this.entries, size, size, size, size, rowOrder, columnOrder);
    return rank < size ? rank : undefined;
  }

  /** In place, for adjacent columns whose rows are `stride` apart. */
  solve(x: Pointer, stride: number, columns: number): void {
    const { size, work, rowOrder, columnOrder } = this;
    const { f64, i32, kernels } = this.space;
    for (let at = x; at < x + columns; at++) {
      for (let i = 0; i < size; i++) f64[work + i] = f64[at + stride * i32[2 * rowOrder + i]];
      kernels.substitute(work, this.entries, size, size);
      for (let i = 0; i < size; i++) f64[at + stride * i32[2 * columnOrder + i]] = f64[work + i];
    }
  }
}
