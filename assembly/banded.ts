// Specified in src/runtime/js/banded.ts. No alignment is required.
import { bytes } from "./address";
import { mul, sub } from "./lanes";

function exchange(first: usize, second: usize, mask: v128): void {
  const a = v128.load(first);
  const b = v128.load(second);
  v128.store(first, v128.bitselect(b, a, mask));
  v128.store(second, v128.bitselect(a, b, mask));
}

export function factorBanded(band: i32, pivots: i32, size: i32, lower: i32, upper: i32, lanes: i32): i32 {
  const entry = bytes(lanes);
  const down = entry * usize(2 * lower + upper);
  let swapped = 0;
  for (let k = 0; k < size; k++) {
    const below = min(lower, size - 1 - k);
    const reach = entry * usize(min(lower + upper, size - 1 - k) + 1);
    let top = bytes(band) + usize(k) * (down + entry) + usize(lower) * entry;
    for (let to = bytes(pivots + k * lanes), end = to + entry; to !== end; to += 16, top += 16) {
      let best = f64x2.abs(v128.load(top));
      let choice = f64x2.splat(0);
      for (let r = 1, row = top + down; r <= below; r++, row += down) {
        const candidate = f64x2.abs(v128.load(row));
        const mask = f64x2.gt(candidate, best);
        if (!v128.any_true(mask)) continue;
        best = f64x2.pmax(best, candidate);
        choice = v128.bitselect(f64x2.splat(f64(r)), choice, mask);
      }
      v128.store(to, choice);
      if (v128.any_true(choice)) {
        swapped = 1;
        for (let r = 1, row = top + down; r <= below; r++, row += down) {
          const mask = f64x2.eq(choice, f64x2.splat(f64(r)));
          for (let j: usize = 0; j !== reach; j += entry) inline.always(exchange(top + j, row + j, mask));
        }
      }
      const inverse = f64x2.div(f64x2.splat(1), v128.load(top));
      for (let r = below, row = top + down; r > 0; r--, row += down) {
        const factor = f64x2.div(v128.load(row), v128.load(top));
        v128.store(row, factor);
        for (let j = entry; j !== reach; j += entry) {
          v128.store(row + j, sub(v128.load(row + j), mul(factor, v128.load(top + j))));
        }
      }
      v128.store(top, inverse);
    }
  }
  return swapped;
}

function coefficient(at: usize, paired: bool): v128 {
  return paired ? v128.load(at) : v128.load64_splat(at);
}

/** Called with a constant `paired`, it loses that branch. */
function sweeps(
  x: usize,
  stride: usize,
  gap: usize,
  diagonal: usize,
  pivots: usize,
  step: usize,
  size: i32,
  lower: i32,
  reach: i32,
  down: usize,
  entry: usize,
  count: i32,
  paired: bool,
): void {
  const span = gap * usize(count);
  for (let k = 0; k < size - 1; k++, x += stride, diagonal += down + entry) {
    const below = min(lower, size - 1 - k);
    for (let r = 1; r <= below; r++) {
      const offset = usize(r) * stride;
      if (!pivots) break;
      const wanted = f64x2.splat(f64(r));
      for (let at = x, p = pivots + usize(k) * entry; at !== x + span; at += gap, p += step) {
        inline.always(exchange(at, at + offset, f64x2.eq(inline.always(coefficient(p, paired)), wanted)));
      }
    }
    for (let r = 1; r <= below; r++) {
      const offset = usize(r) * stride;
      for (let at = x, c = diagonal + usize(r) * down, end = x + span; at !== end; at += gap, c += step) {
        v128.store(at + offset, sub(v128.load(at + offset), mul(inline.always(coefficient(c, paired)), v128.load(at))));
      }
    }
  }
  for (let known = 0; known < size; known++, x -= stride, diagonal -= down + entry) {
    const end = x + span;
    const terms = min(reach, known);
    for (let j = terms; j > 1; j--) {
      const offset = usize(j) * stride;
      for (let at = x, c = diagonal + usize(j) * entry; at !== end; at += gap, c += step) {
        v128.store(at, sub(v128.load(at), mul(inline.always(coefficient(c, paired)), v128.load(at + offset))));
      }
    }
    for (let at = x, c = diagonal; at !== end; at += gap, c += step) {
      let value = v128.load(at);
      if (terms) value = sub(value, mul(inline.always(coefficient(c + entry, paired)), v128.load(at + stride)));
      v128.store(at, mul(value, inline.always(coefficient(c, paired))));
    }
  }
}

export function solveBanded(
  x: i32,
  stride: i32,
  gap: i32,
  band: i32,
  pivots: i32,
  step: i32,
  size: i32,
  lower: i32,
  upper: i32,
  lanes: i32,
  count: i32,
): void {
  const e = bytes(lanes);
  const down = e * usize(2 * lower + upper);
  const reach = pivots ? lower + upper : upper;
  const d = bytes(band + lower * lanes);
  const p = bytes(pivots);
  const s = bytes(stride);
  if (step === 2) inline.always(sweeps(bytes(x), s, bytes(gap), d, p, 16, size, lower, reach, down, e, count, true));
  else inline.always(sweeps(bytes(x), s, bytes(gap), d, p, bytes(step), size, lower, reach, down, e, count, false));
}
