// Tables of complex factors for the kernels, which store c + is as c, −s, s.
import { cosPi, sinPi } from "../runtime/elementary.js";
import type { Workspace } from "../runtime/heap.js";
import type { Kernels } from "../runtime/kernels.js";
import type { Pointer } from "../runtime/memory.js";

/** Doubles in a factor. */
export const FACTOR = 3;

export function writeFactor(f64: Float64Array, at: Pointer, re: number, im: number): void {
  f64[at] = re;
  f64[at + 1] = -im;
  f64[at + 2] = im;
}

/** The factors scale·exp(2πi·turns(k)/period), for whole numbers of turns. */
export function storeRoots(
  space: Workspace,
  count: number,
  period: number,
  turns: (k: number) => number,
  scale = 1,
): Pointer {
  const table = space.allocate(FACTOR * count);
  for (let k = 0; k < count; k++) {
    // The remainder nearest to 0 has the smallest rounding error, and makes opposite angles exact conjugates.
    let rest = turns(k) % period;
    if (2 * Math.abs(rest) > period) rest -= Math.sign(rest) * period;
    writeFactor(space.f64, table + FACTOR * k, scale * cosPi((2 * rest) / period), scale * sinPi((2 * rest) / period));
  }
  return table;
}

/**
 * out[k] = w[k]·x[k] for the first `count` values of each line, with the `twist` kernel's flags.
 * A stride is the distance between values, and a gap that between lines, in doubles.
 */
export function twistLines(
  kernels: Kernels,
  out: Pointer,
  outStride: number,
  outGap: number,
  x: Pointer,
  xStride: number,
  xGap: number,
  w: Pointer,
  count: number,
  lines: number,
  flags = 0,
): void {
  if (lines >= 4 && Math.abs(outGap) + Math.abs(xGap) < Math.abs(outStride) + Math.abs(xStride)) {
    kernels.twist(out, outGap, outStride, x, xGap, xStride, w, 0, FACTOR, lines, count, flags);
  } else kernels.twist(out, outStride, outGap, x, xStride, xGap, w, FACTOR, 0, count, lines, flags);
}
