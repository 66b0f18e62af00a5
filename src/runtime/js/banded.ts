import type { Memory, Pointer } from "../memory.js";

/**
 * Banded LU of an even number of interleaved matrices. A row has 2·lower + upper + 1 slots, the last `lower` of them
 * zero, for the fill. Entry (i, j) of matrix m is at band + (i·slots + j − i + lower)·lanes + m.
 */
export interface BandedKernels {
  /**
   * Partial pivoting, in place, leaving reciprocals on the diagonal. pivots[k·lanes + m] is how far below row k its
   * pivot was. Returns 1 if any rows were exchanged.
   */
  factorBanded(band: Pointer, pivots: Pointer, size: number, lower: number, upper: number, lanes: number): number;
  /**
   * Solves in place for `count` pairs of adjacent columns, a nonzero `gap` apart, with rows `stride` apart. With a
   * `step` of 0 all use one matrix; with 1 each pair has its own; with 2 each column has. `pivots` is 0 if no rows
   * were exchanged, which also skips the fill.
   */
  solveBanded(
    x: Pointer,
    stride: number,
    gap: number,
    band: Pointer,
    pivots: Pointer,
    step: number,
    size: number,
    lower: number,
    upper: number,
    lanes: number,
    count: number,
  ): void;
}

function exchange(f: Float64Array, i: Pointer, j: Pointer): void {
  const kept = f[i];
  f[i] = f[j];
  f[j] = kept;
}

export function bandedKernels(memory: Memory): BandedKernels {
  return {
    factorBanded(band, pivots, size, lower, upper, lanes) {
      const f = memory.f64;
      const down = lanes * (2 * lower + upper);
      let swapped = 0;
      for (let k = 0; k < size; k++) {
        const below = Math.min(lower, size - 1 - k);
        const reach = lanes * (Math.min(lower + upper, size - 1 - k) + 1);
        for (let m = 0, top = band + k * (down + lanes) + lower * lanes; m < lanes; m++, top++) {
          let choice = 0;
          for (let r = 1; r <= below; r++)
            if (Math.abs(f[top + r * down]) > Math.abs(f[top + choice * down])) choice = r;
          f[pivots + k * lanes + m] = choice;
          if (choice > 0) {
            swapped = 1;
            for (let j = 0; j < reach; j += lanes) exchange(f, top + j, top + choice * down + j);
          }
          for (let r = below, row = top + down; r > 0; r--, row += down) {
            const factor = f[row] / f[top];
            f[row] = factor;
            for (let j = lanes; j < reach; j += lanes) f[row + j] -= factor * f[top + j];
          }
          f[top] = 1 / f[top];
        }
      }
      return swapped;
    },
    solveBanded(x, stride, gap, band, pivots, step, size, lower, upper, lanes, count) {
      const f = memory.f64;
      const down = lanes * (2 * lower + upper);
      const reach = pivots ? lower + upper : upper;
      const second = step >> 1;
      let diagonal = band + lower * lanes;
      for (let k = 0; k < size - 1; k++, x += stride, diagonal += down + lanes) {
        for (let m = 0, at = x, p = pivots + k * lanes; pivots && m < count; m++, at += gap, p += step) {
          exchange(f, at, at + (f[p] | 0) * stride);
          exchange(f, at + 1, at + 1 + (f[p + second] | 0) * stride);
        }
        for (let r = Math.min(lower, size - 1 - k); r > 0; r--) {
          const offset = r * stride;
          for (let m = 0, at = x, c = diagonal + r * down; m < count; m++, at += gap, c += step) {
            f[at + offset] -= f[c] * f[at];
            f[at + offset + 1] -= f[c + second] * f[at + 1];
          }
        }
      }
      for (let known = 0; known < size; known++, x -= stride, diagonal -= down + lanes) {
        for (let j = Math.min(reach, known); j > 0; j--) {
          const offset = j * stride;
          for (let m = 0, at = x, c = diagonal + j * lanes; m < count; m++, at += gap, c += step) {
            f[at] -= f[c] * f[at + offset];
            f[at + 1] -= f[c + second] * f[at + offset + 1];
          }
        }
        for (let m = 0, at = x, c = diagonal; m < count; m++, at += gap, c += step) {
          f[at] *= f[c];
          f[at + 1] *= f[c + second];
        }
      }
    },
  };
}
