// Small discrete Fourier transforms. Input j is at x + j·xLeg, and output k goes to y + k·yLeg, times twiddle k − 1 of
// `w` unless that is 0. Root j of the radix is at roots + j·FACTOR. All are inlined, with a constant test on `w`.
import { FACTOR, times, timesImaginary, timesReal } from "./complex";
import { add, sub } from "./lanes";

function put(value: v128, k: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  v128.store(y + k * yLeg, twiddled && k > 0 ? inline.always(factor(value, w, k - 1)) : value);
}

/** `times`, written so that a constant index becomes the offset of its loads. */
function factor(value: v128, w: usize, index: usize): v128 {
  return inline.always(times(value, w + index * FACTOR));
}

function three(
  a: v128,
  b: v128,
  c: v128,
  k0: usize,
  k1: usize,
  k2: usize,
  third: usize,
  y: usize,
  yLeg: usize,
  w: usize,
  twiddled: bool,
): void {
  const sum = add(b, c);
  inline.always(put(add(a, sum), k0, y, yLeg, w, twiddled));
  const real = add(a, timesReal(sum, third));
  const imaginary = inline.always(timesImaginary(sub(b, c), third));
  inline.always(put(add(real, imaginary), k1, y, yLeg, w, twiddled));
  inline.always(put(sub(real, imaginary), k2, y, yLeg, w, twiddled));
}

/** Output j is leg (first + j·step) mod radix. */
function four(
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  first: usize,
  step: usize,
  radix: usize,
  roots: usize,
  y: usize,
  yLeg: usize,
  w: usize,
  twiddled: bool,
): void {
  const even = add(a, c);
  const odd = add(b, d);
  inline.always(put(add(even, odd), first, y, yLeg, w, twiddled));
  inline.always(put(sub(even, odd), (first + 2 * step) % radix, y, yLeg, w, twiddled));
  const real = sub(a, c);
  const imaginary = inline.always(timesImaginary(sub(b, d), roots + (radix / 4) * FACTOR));
  inline.always(put(add(real, imaginary), (first + step) % radix, y, yLeg, w, twiddled));
  inline.always(put(sub(real, imaginary), (first + 3 * step) % radix, y, yLeg, w, twiddled));
}

export function radix2(x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  const a = v128.load(x);
  const b = v128.load(x + xLeg);
  v128.store(y, add(a, b));
  inline.always(put(sub(a, b), 1, y, yLeg, w, twiddled));
}

export function radix3(roots: usize, x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  inline.always(
    three(v128.load(x), v128.load(x + xLeg), v128.load(x + 2 * xLeg), 0, 1, 2, roots + FACTOR, y, yLeg, w, twiddled),
  );
}

export function radix4(roots: usize, x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  const c = x + 2 * xLeg;
  inline.always(
    four(v128.load(x), v128.load(x + xLeg), v128.load(c), v128.load(c + xLeg), 0, 1, 4, roots, y, yLeg, w, twiddled),
  );
}

export function radix5(roots: usize, x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  const one = roots + FACTOR;
  const two = roots + 2 * FACTOR;
  const a = v128.load(x);
  const b = v128.load(x + xLeg);
  const c = v128.load(x + 2 * xLeg);
  const d = v128.load(x + 3 * xLeg);
  const e = v128.load(x + 4 * xLeg);
  const outerSum = add(b, e);
  const innerSum = add(c, d);
  const outer = sub(b, e);
  const inner = sub(c, d);
  v128.store(y, add(add(a, outerSum), innerSum));
  let real = add(add(a, timesReal(outerSum, one)), timesReal(innerSum, two));
  let imaginary = add(inline.always(timesImaginary(outer, one)), inline.always(timesImaginary(inner, two)));
  inline.always(put(add(real, imaginary), 1, y, yLeg, w, twiddled));
  inline.always(put(sub(real, imaginary), 4, y, yLeg, w, twiddled));
  real = add(add(a, timesReal(outerSum, two)), timesReal(innerSum, one));
  imaginary = sub(inline.always(timesImaginary(outer, two)), inline.always(timesImaginary(inner, one)));
  inline.always(put(add(real, imaginary), 2, y, yLeg, w, twiddled));
  inline.always(put(sub(real, imaginary), 3, y, yLeg, w, twiddled));
}

/** 2 × 3 by Good's prime-factor mapping, which needs no inner twiddles. */
export function radix6(roots: usize, x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  const third = roots + 2 * FACTOR;
  const x0 = v128.load(x);
  const x1 = v128.load(x + xLeg);
  const x2 = v128.load(x + 2 * xLeg);
  const x3 = v128.load(x + 3 * xLeg);
  const x4 = v128.load(x + 4 * xLeg);
  const x5 = v128.load(x + 5 * xLeg);
  inline.always(three(add(x0, x3), add(x2, x5), add(x4, x1), 0, 4, 2, third, y, yLeg, w, twiddled));
  inline.always(three(sub(x0, x3), sub(x2, x5), sub(x4, x1), 3, 1, 5, third, y, yLeg, w, twiddled));
}

export function radix8(roots: usize, x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  const x0 = v128.load(x);
  const x1 = v128.load(x + xLeg);
  const x2 = v128.load(x + 2 * xLeg);
  const x3 = v128.load(x + 3 * xLeg);
  const x4 = v128.load(x + 4 * xLeg);
  const x5 = v128.load(x + 5 * xLeg);
  const x6 = v128.load(x + 6 * xLeg);
  const x7 = v128.load(x + 7 * xLeg);
  inline.always(four(add(x0, x4), add(x1, x5), add(x2, x6), add(x3, x7), 0, 2, 8, roots, y, yLeg, w, twiddled));
  const b = inline.always(factor(sub(x1, x5), roots, 1));
  const c = inline.always(timesImaginary(sub(x2, x6), roots + 2 * FACTOR));
  const d = inline.always(factor(sub(x3, x7), roots, 3));
  inline.always(four(sub(x0, x4), b, c, d, 1, 2, 8, roots, y, yLeg, w, twiddled));
}

/** 3 × 4 by the same mapping: column j holds the inputs 3j, 3j + 4 and 3j + 8, modulo 12. */
export function radix12(roots: usize, x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize, twiddled: bool): void {
  const third = roots + 4 * FACTOR;
  let first: v128;
  let second: v128;
  const a = v128.load(x);
  first = v128.load(x + 4 * xLeg);
  second = v128.load(x + 8 * xLeg);
  const aSum = add(first, second);
  const aTurned = inline.always(timesImaginary(sub(first, second), third));
  const b = v128.load(x + 3 * xLeg);
  first = v128.load(x + 7 * xLeg);
  second = v128.load(x + 11 * xLeg);
  const bSum = add(first, second);
  const bTurned = inline.always(timesImaginary(sub(first, second), third));
  const c = v128.load(x + 6 * xLeg);
  first = v128.load(x + 10 * xLeg);
  second = v128.load(x + 2 * xLeg);
  const cSum = add(first, second);
  const cTurned = inline.always(timesImaginary(sub(first, second), third));
  const d = v128.load(x + 9 * xLeg);
  first = v128.load(x + 1 * xLeg);
  second = v128.load(x + 5 * xLeg);
  const dSum = add(first, second);
  const dTurned = inline.always(timesImaginary(sub(first, second), third));
  inline.always(four(add(a, aSum), add(b, bSum), add(c, cSum), add(d, dSum), 0, 9, 12, roots, y, yLeg, w, twiddled));
  const aReal = add(a, timesReal(aSum, third));
  const bReal = add(b, timesReal(bSum, third));
  const cReal = add(c, timesReal(cSum, third));
  const dReal = add(d, timesReal(dSum, third));
  inline.always(
    four(
      add(aReal, aTurned),
      add(bReal, bTurned),
      add(cReal, cTurned),
      add(dReal, dTurned),
      4,
      9,
      12,
      roots,
      y,
      yLeg,
      w,
      twiddled,
    ),
  );
  inline.always(
    four(
      sub(aReal, aTurned),
      sub(bReal, bTurned),
      sub(cReal, cTurned),
      sub(dReal, dTurned),
      8,
      9,
      12,
      roots,
      y,
      yLeg,
      w,
      twiddled,
    ),
  );
}

/** Any odd radix, in O(radix²). It reads its inputs again for each pair of outputs, so it cannot work in place. */
export function oddRadix(radix: usize, roots: usize, x: usize, xLeg: usize, y: usize, yLeg: usize, w: usize): void {
  let total = v128.load(x);
  for (let j: usize = 1; j < radix; j++) total = add(total, v128.load(x + j * xLeg));
  v128.store(y, total);
  for (let k: usize = 1; k + k < radix; k++) {
    let real = v128.load(x);
    let imaginary = f64x2.splat(0);
    let root: usize = 0;
    for (let j: usize = 1; j + j < radix; j++) {
      root = root + k >= radix ? root + k - radix : root + k;
      const a = v128.load(x + j * xLeg);
      const b = v128.load(x + (radix - j) * xLeg);
      real = add(real, timesReal(add(a, b), roots + root * FACTOR));
      imaginary = add(imaginary, inline.always(timesImaginary(sub(a, b), roots + root * FACTOR)));
    }
    inline.always(put(add(real, imaginary), k, y, yLeg, w, w !== 0));
    inline.always(put(sub(real, imaginary), radix - k, y, yLeg, w, w !== 0));
  }
}
