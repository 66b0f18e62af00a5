// Specified in src/runtime/js/dense.ts. No alignment is required.
import { bytes } from "./address";
import { add, mul } from "./lanes";
import { dot } from "./vector";

function start(c: usize, accumulate: bool): v128 {
  return accumulate ? v128.load(c) : f64x2.splat(0);
}

/** Four rows and four columns of C: eight sums and three operands fit the registers of every host. */
function tile(
  c: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  depth: i32,
  accumulate: bool,
): void {
  let c00 = start(c, accumulate);
  let c01 = start(c + 16, accumulate);
  let c10 = start(c + cStride, accumulate);
  let c11 = start(c + cStride + 16, accumulate);
  let c20 = start(c + 2 * cStride, accumulate);
  let c21 = start(c + 2 * cStride + 16, accumulate);
  let c30 = start(c + 3 * cStride, accumulate);
  let c31 = start(c + 3 * cStride + 16, accumulate);
  let b0: v128;
  let b1: v128;
  let s: v128;
  for (const end = a + bytes(depth); a !== end; a += 8) {
    b0 = v128.load(b);
    b1 = v128.load(b, 16);
    b += bStride;
    s = v128.load64_splat(a);
    c00 = add(c00, mul(s, b0));
    c01 = add(c01, mul(s, b1));
    s = v128.load64_splat(a + aStride);
    c10 = add(c10, mul(s, b0));
    c11 = add(c11, mul(s, b1));
    s = v128.load64_splat(a + 2 * aStride);
    c20 = add(c20, mul(s, b0));
    c21 = add(c21, mul(s, b1));
    s = v128.load64_splat(a + 3 * aStride);
    c30 = add(c30, mul(s, b0));
    c31 = add(c31, mul(s, b1));
  }
  v128.store(c, c00);
  v128.store(c, c01, 16);
  v128.store(c + cStride, c10);
  v128.store(c + cStride, c11, 16);
  v128.store(c + 2 * cStride, c20);
  v128.store(c + 2 * cStride, c21, 16);
  v128.store(c + 3 * cStride, c30);
  v128.store(c + 3 * cStride, c31, 16);
}

/** Four rows and two columns. */
function narrowTile(
  c: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  depth: i32,
  accumulate: bool,
): void {
  let c0 = start(c, accumulate);
  let c1 = start(c + cStride, accumulate);
  let c2 = start(c + 2 * cStride, accumulate);
  let c3 = start(c + 3 * cStride, accumulate);
  for (const end = a + bytes(depth); a !== end; a += 8, b += bStride) {
    const pair = v128.load(b);
    c0 = add(c0, mul(v128.load64_splat(a), pair));
    c1 = add(c1, mul(v128.load64_splat(a + aStride), pair));
    c2 = add(c2, mul(v128.load64_splat(a + 2 * aStride), pair));
    c3 = add(c3, mul(v128.load64_splat(a + 3 * aStride), pair));
  }
  v128.store(c, c0);
  v128.store(c + cStride, c1);
  v128.store(c + 2 * cStride, c2);
  v128.store(c + 3 * cStride, c3);
}

/** One row, over an even number of columns. */
function row(c: usize, a: usize, b: usize, bStride: usize, columns: i32, depth: i32, accumulate: bool): void {
  const end = a + bytes(depth);
  for (; columns >= 8; columns -= 8, c += 64, b += 64) {
    let c0 = start(c, accumulate);
    let c1 = start(c + 16, accumulate);
    let c2 = start(c + 32, accumulate);
    let c3 = start(c + 48, accumulate);
    for (let k = a, from = b; k !== end; k += 8, from += bStride) {
      const s = v128.load64_splat(k);
      c0 = add(c0, mul(s, v128.load(from)));
      c1 = add(c1, mul(s, v128.load(from, 16)));
      c2 = add(c2, mul(s, v128.load(from, 32)));
      c3 = add(c3, mul(s, v128.load(from, 48)));
    }
    v128.store(c, c0);
    v128.store(c, c1, 16);
    v128.store(c, c2, 32);
    v128.store(c, c3, 48);
  }
  for (; columns > 0; columns -= 2, c += 16, b += 16) {
    let sum = start(c, accumulate);
    for (let k = a, from = b; k !== end; k += 8, from += bStride)
      sum = add(sum, mul(v128.load64_splat(k), v128.load(from)));
    v128.store(c, sum);
  }
}

export function multiplyMatrices(
  c: i32,
  cStride: i32,
  a: i32,
  aStride: i32,
  b: i32,
  bStride: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  accumulate: bool,
): void {
  const cs = bytes(cStride);
  const as = bytes(aStride);
  const bs = bytes(bStride);
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    const to = c + i * cStride;
    const from = bytes(a + i * aStride);
    let j = 0;
    for (; j + 4 <= columns; j += 4)
      inline.always(tile(bytes(to + j), cs, from, as, bytes(b + j), bs, depth, accumulate));
    if (columns & 2) narrowTile(bytes(to + j), cs, from, as, bytes(b + j), bs, depth, accumulate);
  }
  for (; i < rows; i++)
    row(bytes(c + i * cStride), bytes(a + i * aStride), bytes(b), bs, columns & ~1, depth, accumulate);
  if (!(columns & 1)) return;
  for (i = 0; i < rows; i++) {
    const to = bytes(c + i * cStride + columns - 1);
    let sum = accumulate ? load<f64>(to) : 0;
    let from = bytes(b + columns - 1);
    for (let k = 0; k < depth; k++, from += bs) sum += load<f64>(bytes(a + i * aStride + k)) * load<f64>(from);
    store<f64>(to, sum);
  }
}

export function multiplyVector(out: i32, a: i32, stride: i32, x: i32, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) store<f64>(bytes(out + i), inline.always(dot(a + i * stride, x, columns)));
}
