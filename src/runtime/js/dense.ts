import type { Memory, Pointer } from "../memory.js";
import { dotProduct } from "./vector.js";

/** Products of row-major matrices of any size. A stride is the distance between rows. Outputs overlap no input. */
export interface DenseKernels {
  /**
   * C = A·B, or C += A·B where `accumulate` is 1. A is rows × depth and B is depth × columns.
   * Every entry is summed in order of depth, so the tiling never changes a bit.
   */
  multiplyMatrices(
    c: Pointer,
    cStride: number,
    a: Pointer,
    aStride: number,
    b: Pointer,
    bStride: number,
    rows: number,
    columns: number,
    depth: number,
    accumulate: number,
  ): void;
  /** out = A·x */
  multiplyVector(out: Pointer, a: Pointer, stride: number, x: Pointer, rows: number, columns: number): void;
}

/** Adds to two rows and four columns of C, which stay in registers over the whole depth. */
function addTile(
  f: Float64Array,
  c: Pointer,
  cStride: number,
  a: Pointer,
  aStride: number,
  b: Pointer,
  bStride: number,
  depth: number,
): void {
  const d = c + cStride;
  let c0 = f[c];
  let c1 = f[c + 1];
  let c2 = f[c + 2];
  let c3 = f[c + 3];
  let d0 = f[d];
  let d1 = f[d + 1];
  let d2 = f[d + 2];
  let d3 = f[d + 3];
  for (let k = a, row = b; k < a + depth; k++, row += bStride) {
    const upper = f[k];
    const lower = f[k + aStride];
    const b0 = f[row];
    const b1 = f[row + 1];
    const b2 = f[row + 2];
    const b3 = f[row + 3];
    c0 += upper * b0;
    c1 += upper * b1;
    c2 += upper * b2;
    c3 += upper * b3;
    d0 += lower * b0;
    d1 += lower * b1;
    d2 += lower * b2;
    d3 += lower * b3;
  }
  f[c] = c0;
  f[c + 1] = c1;
  f[c + 2] = c2;
  f[c + 3] = c3;
  f[d] = d0;
  f[d + 1] = d1;
  f[d + 2] = d2;
  f[d + 3] = d3;
}

export function denseKernels(memory: Memory): DenseKernels {
  return {
    multiplyMatrices(c, cStride, a, aStride, b, bStride, rows, columns, depth, accumulate) {
      const f = memory.f64;
      const tiledRows = rows & ~1;
      const tiledColumns = columns & ~3;
      if (!accumulate) for (let i = 0; i < rows; i++) f.fill(0, c + i * cStride, c + i * cStride + columns);
      for (let i = 0; i < tiledRows; i += 2) {
        for (let j = 0; j < tiledColumns; j += 4) {
          addTile(f, c + i * cStride + j, cStride, a + i * aStride, aStride, b + j, bStride, depth);
        }
      }
      for (let i = 0; i < rows; i++) {
        for (let j = i < tiledRows ? tiledColumns : 0; j < columns; j++) {
          let sum = f[c + i * cStride + j];
          for (let k = 0; k < depth; k++) sum += f[a + i * aStride + k] * f[b + k * bStride + j];
          f[c + i * cStride + j] = sum;
        }
      }
    },
    multiplyVector(out, a, stride, x, rows, columns) {
      const f = memory.f64;
      for (let i = 0; i < rows; i++) f[out + i] = dotProduct(f, a + i * stride, x, columns);
    },
  };
}
