// Specified in src/runtime/js/spectrum.ts. No alignment is required.
import { bytes } from "./address";
import { FACTOR, swap, times } from "./complex";
import { add, highLanes, lowLanes, mul, sub } from "./lanes";

const HALF_ROOT_THREE: f64 = 0.8660254037844386;

export function twist(
  out: i32,
  outInner: i32,
  outOuter: i32,
  x: i32,
  xInner: i32,
  xOuter: i32,
  w: i32,
  wInner: i32,
  wOuter: i32,
  inner: i32,
  outer: i32,
  flags: i32,
): void {
  const sign = f64x2(1, flags & 2 ? -1 : 1);
  for (; outer > 0; outer--, out += outOuter, x += xOuter, w += wOuter) {
    let to = bytes(out);
    let from = bytes(x);
    let by = bytes(w);
    if (flags & 1) {
      for (let i = inner; i > 0; i--, to += bytes(outInner), from += bytes(xInner), by += bytes(wInner)) {
        v128.store(to, add(v128.load(to), inline.always(times(mul(v128.load(from), sign), by))));
      }
    } else {
      for (let i = inner; i > 0; i--, to += bytes(outInner), from += bytes(xInner), by += bytes(wInner)) {
        v128.store(to, inline.always(times(mul(v128.load(from), sign), by)));
      }
    }
  }
}

export function untangle(
  out: i32,
  outGap: i32,
  x: i32,
  xGap: i32,
  w: i32,
  factor: f64,
  half: i32,
  lines: i32,
  inverse: bool,
): void {
  const plain = f64x2.splat(factor);
  const conjugating = f64x2(factor, -factor);
  const sign = f64x2(0, -0.0);
  for (; lines > 0; lines--, out += outGap, x += xGap) {
    const first = load<f64>(bytes(x));
    const second = load<f64>(bytes(x + (inverse ? 2 * half : 1)));
    if (inverse) v128.store(bytes(out), mul(plain, f64x2(first + second, first - second)));
    else {
      v128.store(bytes(out), f64x2(2 * factor * (first + second), 0));
      v128.store(bytes(out + 2 * half), f64x2(2 * factor * (first - second), 0));
    }
    let by = bytes(w) + FACTOR;
    for (let low: usize = 16, high = bytes(2 * half - 2); low <= high; low += 16, high -= 16, by += FACTOR) {
      const a = mul(v128.load(bytes(x) + low), plain);
      const b = mul(v128.load(bytes(x) + high), conjugating);
      const even = add(a, b);
      const odd = inline.always(times(sub(a, b), by));
      v128.store(bytes(out) + low, add(even, odd));
      v128.store(bytes(out) + high, v128.xor(sub(even, odd), sign));
    }
  }
}

export function mergePairs(
  z: i32,
  mirror: i32,
  zStride: i32,
  zGap: i32,
  x: i32,
  partner: i32,
  xStride: i32,
  xGap: i32,
  count: i32,
  pairs: i32,
): void {
  const flip = f64x2(1, -1);
  for (; pairs > 0; pairs--, z += zGap, mirror += zGap, x += xGap, partner += xGap) {
    let up = bytes(z);
    let down = bytes(mirror);
    let first = bytes(x);
    let second = bytes(partner);
    v128.store(up, lowLanes(v128.load(first), v128.load(second)));
    for (let k = count; k > 1; k--) {
      up += bytes(zStride);
      down -= bytes(zStride);
      first += bytes(xStride);
      second += bytes(xStride);
      const a = v128.load(first);
      const turned = mul(swap(v128.load(second)), flip);
      v128.store(up, sub(a, turned));
      v128.store(down, mul(add(a, turned), flip));
    }
  }
}

export function splitPairs(
  z: i32,
  mirror: i32,
  zStride: i32,
  zGap: i32,
  x: i32,
  partner: i32,
  xStride: i32,
  xGap: i32,
  count: i32,
  pairs: i32,
  factor: f64,
): void {
  const halves = f64x2.splat(factor / 2);
  const flip = f64x2(factor / 2, -factor / 2);
  for (; pairs > 0; pairs--, z += zGap, mirror += zGap, x += xGap, partner += xGap) {
    let up = bytes(z);
    let down = bytes(mirror);
    let first = bytes(x);
    let second = bytes(partner);
    v128.store(second, f64x2(factor * load<f64>(up, 8), 0));
    v128.store(first, f64x2(factor * load<f64>(up), 0));
    for (let k = count; k > 1; k--) {
      up += bytes(zStride);
      down -= bytes(zStride);
      first += bytes(xStride);
      second += bytes(xStride);
      const a = v128.load(up);
      const b = v128.load(down);
      v128.store(second, add(mul(swap(a), flip), mul(swap(b), halves)));
      v128.store(first, add(mul(a, halves), mul(b, flip)));
    }
  }
}

function product(a: v128, b: v128, straight: v128, crossed: v128, complex: bool): v128 {
  if (!complex) return mul(mul(a, b), straight);
  return add(mul(mul(a, lowLanes(b, b)), straight), mul(mul(swap(a), highLanes(b, b)), crossed));
}

function products(
  out: usize,
  x: usize,
  y: usize,
  end: usize,
  straight: v128,
  crossed: v128,
  complex: bool,
  accumulate: bool,
): void {
  for (let i: usize = 0; i !== end; i += 16) {
    const value = inline.always(product(v128.load(x + i), v128.load(y + i), straight, crossed, complex));
    v128.store(out + i, accumulate ? add(v128.load(out + i), value) : value);
  }
}

export function multiplyPoints(out: i32, factor: f64, x: i32, y: i32, count: i32, flags: i32): void {
  const straight = f64x2.splat(factor);
  const crossed = flags & 2 ? f64x2(factor, -factor) : f64x2(-factor, factor);
  const end = bytes(count);
  if (flags & 4)
    inline.always(products(bytes(out), bytes(x), bytes(y), end, straight, crossed, true, (flags & 1) !== 0));
  else if (flags & 1) inline.always(products(bytes(out), bytes(x), bytes(y), end, straight, crossed, false, true));
  else inline.always(products(bytes(out), bytes(x), bytes(y), end, straight, crossed, false, false));
}

export function spreadResidues(
  out: i32,
  leg: i32,
  p: i32,
  pStride: i32,
  q: i32,
  qStride: i32,
  w: i32,
  count: i32,
  lines: i32,
): void {
  const half = f64x2.splat(0.5);
  const sine = f64x2(HALF_ROOT_THREE, -HALF_ROOT_THREE);
  for (let to = bytes(out); count > 0; count--, p += pStride, q += qStride, w += 3) {
    const real = v128.load64_splat(bytes(w));
    const imaginary = v128.load(bytes(w), 8);
    for (let i: usize = 0; i !== bytes(2 * lines); i += 16, to += 16) {
      const high = v128.load(bytes(p) + i);
      const low = v128.load(bytes(q) + i);
      v128.store(to, add(high, low));
      const shared = sub(high, mul(low, half));
      const turned = mul(swap(low), sine);
      const ahead = add(shared, turned);
      v128.store(to + bytes(leg), add(mul(ahead, real), mul(swap(ahead), imaginary)));
      const behind = sub(shared, turned);
      v128.store(to + bytes(2 * leg), sub(mul(behind, real), mul(swap(behind), imaginary)));
    }
  }
}

export function gatherResidues(
  x: i32,
  leg: i32,
  p: i32,
  pStride: i32,
  q: i32,
  qStride: i32,
  w: i32,
  count: i32,
  lines: i32,
  factor: f64,
): void {
  const half = f64x2.splat(0.5);
  const sine = f64x2(-HALF_ROOT_THREE, HALF_ROOT_THREE);
  const factors = f64x2.splat(factor);
  for (let from = bytes(x); count > 0; count--, p += pStride, q += qStride, w += 3) {
    const real = v128.load64_splat(bytes(w));
    const imaginary = v128.load(bytes(w), 8);
    for (let i: usize = 0; i !== bytes(2 * lines); i += 16, from += 16) {
      const own = v128.load(from);
      const ahead = v128.load(from + bytes(leg));
      const behind = v128.load(from + bytes(2 * leg));
      const both = add(ahead, behind);
      const apart = sub(ahead, behind);
      const sum = sub(mul(both, real), mul(swap(apart), imaginary));
      const difference = sub(mul(apart, real), mul(swap(both), imaginary));
      v128.store(bytes(p) + i, mul(add(own, sum), factors));
      v128.store(bytes(q) + i, mul(add(sub(own, mul(sum, half)), mul(swap(difference), sine)), factors));
    }
  }
}
