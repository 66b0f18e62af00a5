// Specified in src/runtime/js/dense.ts. No alignment is required.
import { bytes } from "./address";
import { add, highLanes, lowLanes, mul } from "./lanes";
import { dot } from "./vector";

function start(c: usize, accumulate: bool): v128 {
  return accumulate ? v128.load(c) : f64x2.splat(0);
}

/**
 * Two rows and eight columns of C. V8 issues a loop body's loads before its arithmetic, so a larger tile, or an
 * unrolled loop, spills registers and loses a third of the speed.
 */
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
  const d = c + cStride;
  let c0 = start(c, accumulate);
  let c1 = start(c + 16, accumulate);
  let c2 = start(c + 32, accumulate);
  let c3 = start(c + 48, accumulate);
  let d0 = start(d, accumulate);
  let d1 = start(d + 16, accumulate);
  let d2 = start(d + 32, accumulate);
  let d3 = start(d + 48, accumulate);
  const end = a + bytes(depth);
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    const b2 = v128.load(b, 32);
    const b3 = v128.load(b, 48);
    const upper = v128.load64_splat(a);
    c0 = add(c0, mul(upper, b0));
    c1 = add(c1, mul(upper, b1));
    c2 = add(c2, mul(upper, b2));
    c3 = add(c3, mul(upper, b3));
    const lower = v128.load64_splat(a + aStride);
    d0 = add(d0, mul(lower, b0));
    d1 = add(d1, mul(lower, b1));
    d2 = add(d2, mul(lower, b2));
    d3 = add(d3, mul(lower, b3));
    b += bStride;
    a += 8;
  } while (a !== end);
  v128.store(c, c0);
  v128.store(c, c1, 16);
  v128.store(c, c2, 32);
  v128.store(c, c3, 48);
  v128.store(d, d0);
  v128.store(d, d1, 16);
  v128.store(d, d2, 32);
  v128.store(d, d3, 48);
}

/** The tiles that cover the first `rows` and `columns`. Called with a constant `accumulate`, it loses that branch. */
function tiles(
  c: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  accumulate: bool,
): void {
  for (let i = 0; i < rows; i += 2, c += 2 * cStride, a += 2 * aStride) {
    for (let j: usize = 0; j !== bytes(columns); j += 64) {
      inline.always(tile(c + j, cStride, a, aStride, b + j, bStride, depth, accumulate));
    }
  }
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
  const wide = depth > 0 ? columns & ~7 : 0;
  const even = columns & ~1;
  if (accumulate) inline.always(tiles(bytes(c), cs, bytes(a), as, bytes(b), bs, rows & ~1, wide, depth, true));
  else inline.always(tiles(bytes(c), cs, bytes(a), as, bytes(b), bs, rows & ~1, wide, depth, false));
  for (let j = wide; j < even; j += 2) {
    for (let i = 0; i + 4 <= rows; i += 4) {
      narrowTile(bytes(c + i * cStride + j), cs, bytes(a + i * aStride), as, bytes(b + j), bs, depth, accumulate);
    }
  }
  for (let i = rows & ~3; i < rows; i++) {
    const j = i < (rows & ~1) ? wide : 0;
    row(bytes(c + i * cStride + j), bytes(a + i * aStride), bytes(b + j), bs, even - j, depth, accumulate);
  }
  if (!(columns & 1)) return;
  for (let i = 0; i < rows; i++) {
    const to = bytes(c + i * cStride + columns - 1);
    let sum = accumulate ? load<f64>(to) : 0;
    let from = bytes(b + columns - 1);
    for (let k = 0; k < depth; k++, from += bs) sum += load<f64>(bytes(a + i * aStride + k)) * load<f64>(from);
    store<f64>(to, sum);
  }
}

/** Two rows at a time share each load of x, and sum in the order of `dot`. */
export function multiplyVector(out: i32, a: i32, stride: i32, x: i32, rows: i32, columns: i32): void {
  const vector = bytes(x);
  for (let i = 0; i + 2 <= rows; i += 2) {
    const upper = bytes(a + i * stride);
    const lower = upper + bytes(stride);
    let u0 = f64x2.splat(0);
    let u1 = u0;
    let l0 = u0;
    let l1 = u0;
    let k: usize = 0;
    for (; k !== bytes(columns & ~3); k += 32) {
      const x0 = v128.load(vector + k);
      const x1 = v128.load(vector + k, 16);
      u0 = add(u0, mul(v128.load(upper + k), x0));
      u1 = add(u1, mul(v128.load(upper + k, 16), x1));
      l0 = add(l0, mul(v128.load(lower + k), x0));
      l1 = add(l1, mul(v128.load(lower + k, 16), x1));
    }
    u0 = add(u0, u1);
    l0 = add(l0, l1);
    let sums = add(lowLanes(u0, l0), highLanes(u0, l0));
    for (; k !== bytes(columns); k += 8) {
      sums = add(sums, mul(v128.load64_lane(lower + k, v128.load64_zero(upper + k), 1), v128.load64_splat(vector + k)));
    }
    v128.store(bytes(out + i), sums);
  }
  if (rows & 1) store<f64>(bytes(out + rows - 1), dot(a + (rows - 1) * stride, x, columns));
}
