import type { Memory, Pointer } from "../memory.js";
import { dotProduct } from "./vector.js";

/** Gaussian elimination on row-major matrices. */
export interface EliminationKernels {
  /**
   * Takes up to `rank` steps of LU with complete pivoting, in place, and returns how many found a nonzero pivot.
   * `rowOrder` and `columnOrder` hold 32-bit indices, which are swapped along with the rows and columns.
   */
  factorComplete(
    a: Pointer,
    stride: number,
    rows: number,
    columns: number,
    rank: number,
    rowOrder: Pointer,
    columnOrder: Pointer,
  ): number;
  /** Overwrites x with (LU)⁻¹x, for the leading size × size factors; L has a unit diagonal. */
  substitute(x: Pointer, lu: Pointer, stride: number, size: number): void;
  /** out[i] = weights[i] · x[order[i]], with 32-bit indices. */
  gatherWeighted(out: Pointer, x: Pointer, order: Pointer, weights: Pointer, count: number): void;
  /** out[order[i]] = weights[i] · x[i], with 32-bit indices. */
  scatterWeighted(out: Pointer, x: Pointer, order: Pointer, weights: Pointer, count: number): void;
}

function swap(array: Float64Array | Int32Array, i: number, j: number): void {
  const kept = array[i];
  array[i] = array[j];
  array[j] = kept;
}

/** Σ row[k]·x[k] over pairs of columns. The newest unknowns come last, so that rows need not wait for each other. */
function pairedProducts(f: Float64Array, row: Pointer, x: Pointer, from: number, to: number, step: number): number {
  let low = 0;
  let high = 0;
  for (let k = from; k !== to; k += step) {
    low += f[row + k] * f[x + k];
    high += f[row + k + 1] * f[x + k + 1];
  }
  return low + high;
}

export function eliminationKernels(memory: Memory): EliminationKernels {
  return {
    factorComplete(a, stride, rows, columns, rank, rowOrder, columnOrder) {
      const { f64: f, i32 } = memory;
      for (let k = 0; k < rank; k++) {
        let best = 0;
        let pivotRow = k;
        let pivotColumn = k;
        for (let i = k; i < rows; i++) {
          for (let j = k, at = a + i * stride + k; j < columns; j++, at++) {
            if (Math.abs(f[at]) <= best) continue;
            best = Math.abs(f[at]);
            pivotRow = i;
            pivotColumn = j;
          }
        }
        if (!(best > 0)) return k;
        const top = a + k * stride;
        for (let j = 0; j < columns; j++) swap(f, top + j, a + pivotRow * stride + j);
        for (let i = 0; i < rows; i++) swap(f, a + i * stride + k, a + i * stride + pivotColumn);
        swap(i32, 2 * rowOrder + k, 2 * rowOrder + pivotRow);
        swap(i32, 2 * columnOrder + k, 2 * columnOrder + pivotColumn);
        for (let i = k + 1; i < rows; i++) {
          const row = a + i * stride;
          const factor = f[row + k] / f[top + k];
          f[row + k] = factor;
          for (let j = k + 1; j < columns; j++) f[row + j] -= factor * f[top + j];
        }
      }
      return rank;
    },
    substitute(x, lu, stride, size) {
      const f = memory.f64;
      const even = size & ~1;
      for (let i = 0; i < even; i++) {
        const row = lu + i * stride;
        f[x + i] -= pairedProducts(f, row, x, 0, i & ~1, 2);
        if (i & 1) f[x + i] -= f[row + i - 1] * f[x + i - 1];
      }
      if (size & 1) {
        f[x + even] = (f[x + even] - dotProduct(f, lu + even * stride, x, even)) / f[lu + even * stride + even];
        for (let i = 0; i < even; i++) f[x + i] -= f[lu + i * stride + even] * f[x + even];
      }
      for (let i = even - 1; i >= 0; i--) {
        const row = lu + i * stride;
        f[x + i] -= pairedProducts(f, row, x, even - 2, i & ~1, -2);
        if (!(i & 1)) f[x + i] -= f[row + i + 1] * f[x + i + 1];
        f[x + i] *= 1 / f[row + i];
      }
    },
    gatherWeighted(out, x, order, weights, count) {
      const { f64: f, i32 } = memory;
      for (let i = 0; i < count; i++) f[out + i] = f[weights + i] * f[x + i32[2 * order + i]];
    },
    scatterWeighted(out, x, order, weights, count) {
      const { f64: f, i32 } = memory;
      for (let i = 0; i < count; i++) f[out + i32[2 * order + i]] = f[weights + i] * f[x + i];
    },
  };
}
