import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { BandedLu } from "./banded-lu.js";
import { DenseLu } from "./dense-lu.js";

/** Block elimination multiplies rounding errors by about the size of T⁻¹C. */
const LARGEST_GROWTH = 32;

/**
 * Solves [T C; R D], where T is tridiagonal of order `core` and the last `border` rows and columns are dense.
 * It eliminates T first where that is stable. Otherwise it stretches the system into a pivoted banded one, with a copy
 * of the border's unknowns and a running sum of each border row beside every unknown of T. Both are O(core).
 */
export class BorderedLu {
  private readonly tridiagonal: BandedLu;
  private readonly schur: DenseLu;
  private readonly stretched: BandedLu;
  /** −T⁻¹C and −R */
  private readonly response: Pointer;
  private readonly rows: Pointer;
  private readonly work: Pointer;
  private stable = true;

  constructor(
    private readonly space: Workspace,
    readonly core: number,
    readonly border: number,
  ) {
    const block = 2 * border + 1;
    this.stretched = new BandedLu(space, core * block, block, block);
    this.tridiagonal = new BandedLu(space, core, 1, 1);
    this.schur = new DenseLu(space, border);
    this.response = space.allocate(core * border);
    this.rows = space.allocate(core * border);
    this.work = space.allocate(core * block);
  }

  /** `matrix` holds `core` rows of three diagonals and C, then the full border rows. Returns any zero pivot. */
  factor(matrix: Pointer): number | undefined {
    const { core, border, tridiagonal, schur, response, rows } = this;
    const { f64, kernels } = this.space;
    tridiagonal.clear();
    for (let i = 0, at = matrix; i < core; i++, at += 3 + border) {
      for (let j = Math.max(i - 1, 0); j <= Math.min(i + 1, core - 1); j++)
        tridiagonal.set(0, i, j, f64[at + j - i + 1]);
      kernels.scale(response + i * border, -1, at + 3, border);
    }
    this.stable = tridiagonal.factor() === undefined;
    if (this.stable) {
      tridiagonal.solve(response, border, 0, border);
      this.stable = kernels.largest(response, core * border) <= LARGEST_GROWTH;
    }
    if (!this.stable) return this.stretch(matrix);
    const dense = matrix + core * (3 + border);
    for (let j = 0, at = dense; j < border; j++, at += core + border) {
      kernels.scale(rows + j * core, -1, at, core);
      kernels.copy(schur.entries + j * border, at + core, border);
    }
    kernels.multiplyMatrices(schur.entries, border, dense, core + border, response, border, border, border, core, 1);
    const pivot = schur.factor();
    return pivot === undefined ? undefined : core + pivot;
  }

  /** In place, for adjacent columns whose rows are `stride` apart. */
  solve(x: Pointer, stride: number, columns: number): void {
    const { core, border, work } = this;
    const { kernels } = this.space;
    const tail = x + core * stride;
    if (this.stable) {
      this.tridiagonal.solve(x, stride, 0, columns);
      kernels.multiplyMatrices(tail, stride, this.rows, core, x, stride, border, columns, core, 1);
      this.schur.solve(tail, stride, columns);
      kernels.multiplyMatrices(x, stride, this.response, border, tail, stride, core, columns, border, 1);
      return;
    }
    const block = 2 * border + 1;
    const last = work + (core - 1) * block;
    for (let c = 0; c < columns; c++) {
      kernels.fill(work, 0, core * block);
      kernels.copyStrided(work + border, block, x + c, stride, core);
      kernels.copyStrided(last, 1, tail + c, stride, border);
      this.stretched.solve(work, 1, 0, 1);
      kernels.copyStrided(x + c, stride, work + border, block, core);
      kernels.copyStrided(tail + c, stride, last, 1, border);
    }
  }

  private stretch(matrix: Pointer): number | undefined {
    const { core, border, stretched } = this;
    const { f64, kernels } = this.space;
    const block = 2 * border + 1;
    const dense = matrix + core * (3 + border);
    const glue = kernels.largest(matrix, dense - matrix + border * (core + border)) || 1;
    stretched.clear();
    for (let i = 0, at = matrix; i < core; i++, at += 3 + border) {
      const copies = i * block;
      const middle = copies + border;
      for (let j = Math.max(i - 1, 0); j <= Math.min(i + 1, core - 1); j++) {
        stretched.set(0, middle, j * block + border, f64[at + j - i + 1]);
      }
      for (let j = 0, row = dense; j < border; j++, row += core + border) {
        const sum = middle + 1 + j;
        stretched.set(0, middle, copies + j, f64[at + 3 + j]);
        stretched.set(0, sum, sum, glue);
        stretched.set(0, sum, middle, -f64[row + i]);
        if (i > 0) stretched.set(0, sum, sum - block, -glue);
        if (i < core - 1) {
          stretched.set(0, copies + j, copies + j, glue);
          stretched.set(0, copies + j, copies + j + block, -glue);
        } else {
          stretched.set(0, copies + j, sum, glue);
          for (let k = 0; k < border; k++) stretched.set(0, copies + j, copies + k, f64[row + core + k]);
        }
      }
    }
    const breakdown = stretched.factor();
    return breakdown && Math.floor(breakdown.pivot / block);
  }
}
