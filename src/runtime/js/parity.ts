import type { Memory, Pointer } from "../memory.js";

/**
 * Loops over fields that are stored as four quadrants of `size` values each, one after the other.
 * `size` and every row length that is passed with it are even.
 */
export interface ParityKernels {
  /**
   * The four sums and differences of the quadrants, times `factor`. It turns parity parts into the values at four
   * mirror-image points, and with a factor of ¼ turns them back. `out` may be `x`.
   */
  mirror(out: Pointer, x: Pointer, factor: number, size: number): void;
  /** The parity parts of a·p·q + b·r·s, from those of p, q, r and s. */
  sumProducts(out: Pointer, a: number, p: Pointer, q: Pointer, b: number, r: Pointer, s: Pointer, size: number): void;
  /**
   * The largest (|u| wx + |v| wy) − (dx + dy) over all mirror images, from the parity parts of u and v.
   * `x` holds a row of wx, then one of dx; `y` holds the wy of each row, then the dy.
   */
  largestRate(u: Pointer, v: Pointer, x: Pointer, y: Pointer, rows: number, columns: number): number;
  /** out[j, i] = 1 / (shift − y[j] − x[i]). Sizes may be odd. */
  invertSeparable(
    out: Pointer,
    shift: number,
    x: Pointer,
    y: Pointer,
    rows: number,
    columns: number,
    stride: number,
  ): void;
  /**
   * One quadrant of a separable solve. `out` has wall values in column `columns` and in row `rows`; the rest becomes
   * (factor·source + x[i]·out[j, columns] + y[j]·out[rows, i])·inverse. Sizes may be odd, and `source` may be `out`.
   */
  solveSeparable(
    out: Pointer,
    source: Pointer,
    factor: number,
    inverse: Pointer,
    x: Pointer,
    y: Pointer,
    rows: number,
    columns: number,
    stride: number,
  ): void;
}

export function parityKernels(memory: Memory): ParityKernels {
  /** Writes the sums and differences of a, b, c and d to the four quadrants. */
  function spread(f: Float64Array, at: number, size: number, a: number, b: number, c: number, d: number): void {
    f[at] = a + b + (c + d);
    f[at + size] = a - b + (c - d);
    f[at + 2 * size] = a + b - (c + d);
    f[at + 3 * size] = a - b - (c - d);
  }
  function unfold(f: Float64Array, to: Float64Array, offset: number, at: number, size: number): void {
    spread(to, offset, 1, f[at], f[at + size], f[at + 2 * size], f[at + 3 * size]);
  }
  const images = new Float64Array(16);

  return {
    mirror(out, x, factor, size) {
      const f = memory.f64;
      for (let i = 0, at = x; i < size; i++, at++) {
        const a = factor * f[at];
        spread(f, out + i, size, a, factor * f[at + size], factor * f[at + 2 * size], factor * f[at + 3 * size]);
      }
    },
    sumProducts(out, a, p, q, b, r, s, size) {
      const f = memory.f64;
      const m = images;
      for (let i = 0; i < size; i++) {
        unfold(f, m, 0, p + i, size);
        unfold(f, m, 4, q + i, size);
        unfold(f, m, 8, r + i, size);
        unfold(f, m, 12, s + i, size);
        for (let k = 0; k < 4; k++) m[k] = 0.25 * a * (m[k] * m[k + 4]) + 0.25 * b * (m[k + 8] * m[k + 12]);
        spread(f, out + i, size, m[0], m[1], m[2], m[3]);
      }
    },
    largestRate(u, v, x, y, rows, columns) {
      const f = memory.f64;
      const m = images;
      let most = 0;
      for (let j = 0; j < rows; j++) {
        for (let i = 0; i < columns; i++) {
          unfold(f, m, 0, u + j * columns + i, rows * columns);
          unfold(f, m, 4, v + j * columns + i, rows * columns);
          const damping = f[x + columns + i] + f[y + rows + j];
          for (let k = 0; k < 4; k++) {
            const rate = Math.abs(m[k]) * f[x + i] + Math.abs(m[k + 4]) * f[y + j] - damping;
            if (rate > most) most = rate;
          }
        }
      }
      return most;
    },
    invertSeparable(out, shift, x, y, rows, columns, stride) {
      const f = memory.f64;
      for (let j = 0; j < rows; j++) {
        for (let i = 0; i < columns; i++) f[out + j * stride + i] = 1 / (shift - f[y + j] - f[x + i]);
      }
    },
    solveSeparable(out, source, factor, inverse, x, y, rows, columns, stride) {
      const f = memory.f64;
      const wallRow = out + rows * stride;
      let bare = true;
      for (let i = 0; i < columns; i++) bare &&= f[wallRow + i] === 0;
      for (let j = 0; j < rows; j++) {
        const to = out + j * stride;
        const from = source + j * stride;
        const by = inverse + j * stride;
        const wall = f[to + columns];
        const coupling = f[y + j];
        if (bare && wall === 0) for (let i = 0; i < columns; i++) f[to + i] = factor * f[from + i] * f[by + i];
        else {
          for (let i = 0; i < columns; i++) {
            f[to + i] = (factor * f[from + i] + (f[x + i] * wall + coupling * f[wallRow + i])) * f[by + i];
          }
        }
      }
    },
  };
}
