// Small discrete Fourier transforms. Input j is at x + j·xLeg, and output k goes to y + k·yLeg, times twiddle k − 1
// of `w` unless that is 0. Root j of the radix is the factor at roots + 3j.
import type { Pointer } from "../memory.js";

export type Butterfly = (
  f: Float64Array,
  roots: Pointer,
  x: Pointer,
  xLeg: number,
  y: Pointer,
  yLeg: number,
  w: Pointer,
  radix: number,
) => void;

/** The first stage of a composite radix. Doubles that are passed to a call would be boxed. */
const staged = new Float64Array(24);

function put(f: Float64Array, re: number, im: number, k: number, y: Pointer, yLeg: number, w: Pointer): void {
  const by = w + 3 * k - 3;
  const plain = w === 0 || k === 0;
  f[y + k * yLeg] = plain ? re : re * f[by] + im * f[by + 1];
  f[y + k * yLeg + 1] = plain ? im : im * f[by] + re * f[by + 2];
}

/** Output j is leg (first + j·step) mod radix. */
function three(
  f: Float64Array,
  from: Float64Array,
  x: number,
  xLeg: number,
  first: number,
  step: number,
  radix: number,
  third: Pointer,
  y: Pointer,
  yLeg: number,
  w: Pointer,
): void {
  const b = x + xLeg;
  const c = b + xLeg;
  const sumRe = from[b] + from[c];
  const sumIm = from[b + 1] + from[c + 1];
  const realRe = from[x] + sumRe * f[third];
  const realIm = from[x + 1] + sumIm * f[third];
  const turnedRe = (from[b + 1] - from[c + 1]) * f[third + 1];
  const turnedIm = (from[b] - from[c]) * f[third + 2];
  put(f, from[x] + sumRe, from[x + 1] + sumIm, first, y, yLeg, w);
  put(f, realRe + turnedRe, realIm + turnedIm, (first + step) % radix, y, yLeg, w);
  put(f, realRe - turnedRe, realIm - turnedIm, (first + 2 * step) % radix, y, yLeg, w);
}

/** Output j is leg (first + j·step) mod radix. */
function four(
  f: Float64Array,
  from: Float64Array,
  x: number,
  xLeg: number,
  first: number,
  step: number,
  radix: number,
  quarter: Pointer,
  y: Pointer,
  yLeg: number,
  w: Pointer,
): void {
  const b = x + xLeg;
  const c = b + xLeg;
  const d = c + xLeg;
  const evenRe = from[x] + from[c];
  const evenIm = from[x + 1] + from[c + 1];
  const oddRe = from[b] + from[d];
  const oddIm = from[b + 1] + from[d + 1];
  const realRe = from[x] - from[c];
  const realIm = from[x + 1] - from[c + 1];
  const turnedRe = (from[b + 1] - from[d + 1]) * f[quarter + 1];
  const turnedIm = (from[b] - from[d]) * f[quarter + 2];
  put(f, evenRe + oddRe, evenIm + oddIm, first, y, yLeg, w);
  put(f, evenRe - oddRe, evenIm - oddIm, (first + 2 * step) % radix, y, yLeg, w);
  put(f, realRe + turnedRe, realIm + turnedIm, (first + step) % radix, y, yLeg, w);
  put(f, realRe - turnedRe, realIm - turnedIm, (first + 3 * step) % radix, y, yLeg, w);
}

/** Stages a + b in slot `at`, and a − b four slots on. */
function stage(f: Float64Array, at: number, a: Pointer, b: Pointer): void {
  staged[2 * at] = f[a] + f[b];
  staged[2 * at + 1] = f[a + 1] + f[b + 1];
  staged[2 * at + 8] = f[a] - f[b];
  staged[2 * at + 9] = f[a + 1] - f[b + 1];
}

function turnStaged(f: Float64Array, at: number, by: Pointer): void {
  const re = staged[at];
  staged[at] = re * f[by] + staged[at + 1] * f[by + 1];
  staged[at + 1] = staged[at + 1] * f[by] + re * f[by + 2];
}

const radix2: Butterfly = (f, _, x, xLeg, y, yLeg, w) => {
  stage(f, 0, x, x + xLeg);
  put(f, staged[0], staged[1], 0, y, yLeg, w);
  put(f, staged[8], staged[9], 1, y, yLeg, w);
};

const radix5: Butterfly = (f, roots, x, xLeg, y, yLeg, w) => {
  const t = staged;
  const re = f[x];
  const im = f[x + 1];
  stage(f, 0, x + xLeg, x + 4 * xLeg);
  stage(f, 1, x + 2 * xLeg, x + 3 * xLeg);
  put(f, re + t[0] + t[2], im + t[1] + t[3], 0, y, yLeg, w);
  for (let k = 1; k < 3; k++) {
    const outer = roots + 3 * k;
    const inner = roots + 6 * k;
    const realRe = re + t[0] * f[outer] + t[2] * f[inner];
    const realIm = im + t[1] * f[outer] + t[3] * f[inner];
    const turnedRe = t[9] * f[outer + 1] + t[11] * f[inner + 1];
    const turnedIm = t[8] * f[outer + 2] + t[10] * f[inner + 2];
    put(f, realRe + turnedRe, realIm + turnedIm, k, y, yLeg, w);
    put(f, realRe - turnedRe, realIm - turnedIm, 5 - k, y, yLeg, w);
  }
};

/** 2 × 3 by Good's prime-factor mapping, which needs no inner twiddles. */
const radix6: Butterfly = (f, roots, x, xLeg, y, yLeg, w) => {
  for (let j = 0; j < 3; j++) stage(f, j, x + 2 * j * xLeg, x + ((2 * j + 3) % 6) * xLeg);
  three(f, staged, 0, 2, 0, 4, 6, roots + 6, y, yLeg, w);
  three(f, staged, 8, 2, 3, 4, 6, roots + 6, y, yLeg, w);
};

const radix8: Butterfly = (f, roots, x, xLeg, y, yLeg, w) => {
  for (let j = 0; j < 4; j++) stage(f, j, x + j * xLeg, x + (j + 4) * xLeg);
  turnStaged(f, 10, roots + 3);
  const re = staged[12];
  staged[12] = staged[13] * f[roots + 7];
  staged[13] = re * f[roots + 8];
  turnStaged(f, 14, roots + 9);
  four(f, staged, 0, 2, 0, 2, 8, roots + 6, y, yLeg, w);
  four(f, staged, 8, 2, 1, 2, 8, roots + 6, y, yLeg, w);
};

/** 3 × 4 by the same mapping: column j holds the inputs 3j, 3j + 4 and 3j + 8, modulo 12. */
const radix12: Butterfly = (f, roots, x, xLeg, y, yLeg, w) => {
  for (let j = 0; j < 4; j++) {
    const first = x + ((3 * j + 4) % 12) * xLeg;
    const second = x + ((3 * j + 8) % 12) * xLeg;
    for (let part = 0; part < 2; part++) {
      const own = f[x + 3 * j * xLeg + part];
      const sum = f[first + part] + f[second + part];
      const real = own + sum * f[roots + 12];
      const turned = (f[first + 1 - part] - f[second + 1 - part]) * f[roots + 13 + part];
      staged[2 * j + part] = own + sum;
      staged[2 * j + part + 8] = real + turned;
      staged[2 * j + part + 16] = real - turned;
    }
  }
  for (let k = 0; k < 3; k++) four(f, staged, 8 * k, 2, 4 * k, 9, 12, roots + 9, y, yLeg, w);
};

const oddRadix: Butterfly = (f, roots, x, xLeg, y, yLeg, w, radix) => {
  for (let part = 0; part < 2; part++) {
    let total = f[x + part];
    for (let j = 1; j < radix; j++) total += f[x + j * xLeg + part];
    f[y + part] = total;
  }
  for (let k = 1; 2 * k < radix; k++) {
    let realRe = f[x];
    let realIm = f[x + 1];
    let turnedRe = 0;
    let turnedIm = 0;
    for (let j = 1; 2 * j < radix; j++) {
      const root = roots + 3 * ((j * k) % radix);
      const a = x + j * xLeg;
      const b = x + (radix - j) * xLeg;
      realRe += (f[a] + f[b]) * f[root];
      realIm += (f[a + 1] + f[b + 1]) * f[root];
      turnedRe += (f[a + 1] - f[b + 1]) * f[root + 1];
      turnedIm += (f[a] - f[b]) * f[root + 2];
    }
    put(f, realRe + turnedRe, realIm + turnedIm, k, y, yLeg, w);
    put(f, realRe - turnedRe, realIm - turnedIm, radix - k, y, yLeg, w);
  }
};

const BUTTERFLIES: Readonly<Record<number, Butterfly>> = {
  2: radix2,
  3: (f, roots, x, xLeg, y, yLeg, w) => three(f, f, x, xLeg, 0, 1, 3, roots + 3, y, yLeg, w),
  4: (f, roots, x, xLeg, y, yLeg, w) => four(f, f, x, xLeg, 0, 1, 4, roots + 3, y, yLeg, w),
  5: radix5,
  6: radix6,
  8: radix8,
  12: radix12,
};

export function butterflyOf(radix: number): Butterfly {
  return BUTTERFLIES[radix] ?? oddRadix;
}
