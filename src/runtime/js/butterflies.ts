// Small discrete Fourier transforms. Input j is at x + j·xLeg, and output k goes to pair k of `outputs`.
// Root j of the radix is the factor at roots + 3j.
import type { Pointer } from "../memory.js";

export type Butterfly = (f: Float64Array, roots: Pointer, x: Pointer, xLeg: number, radix: number) => void;

export const outputs: Float64Array = new Float64Array(128);
/** The first stage of a composite radix. Doubles that are passed to a call would be boxed. */
const staged = new Float64Array(24);

/** Output j goes to pair kj. */
function three(
  f: Float64Array,
  from: Float64Array,
  x: number,
  xLeg: number,
  k0: number,
  k1: number,
  k2: number,
  third: Pointer,
): void {
  const b = x + xLeg;
  const c = b + xLeg;
  const sumRe = from[b] + from[c];
  const sumIm = from[b + 1] + from[c + 1];
  const realRe = from[x] + sumRe * f[third];
  const realIm = from[x + 1] + sumIm * f[third];
  const turnedRe = (from[b + 1] - from[c + 1]) * f[third + 1];
  const turnedIm = (from[b] - from[c]) * f[third + 2];
  outputs[2 * k0] = from[x] + sumRe;
  outputs[2 * k0 + 1] = from[x + 1] + sumIm;
  outputs[2 * k1] = realRe + turnedRe;
  outputs[2 * k1 + 1] = realIm + turnedIm;
  outputs[2 * k2] = realRe - turnedRe;
  outputs[2 * k2 + 1] = realIm - turnedIm;
}

/** Output j goes to pair kj. */
function four(
  f: Float64Array,
  from: Float64Array,
  x: number,
  xLeg: number,
  k0: number,
  k1: number,
  k2: number,
  k3: number,
  quarter: Pointer,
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
  outputs[2 * k0] = evenRe + oddRe;
  outputs[2 * k0 + 1] = evenIm + oddIm;
  outputs[2 * k2] = evenRe - oddRe;
  outputs[2 * k2 + 1] = evenIm - oddIm;
  outputs[2 * k1] = realRe + turnedRe;
  outputs[2 * k1 + 1] = realIm + turnedIm;
  outputs[2 * k3] = realRe - turnedRe;
  outputs[2 * k3 + 1] = realIm - turnedIm;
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

const radix2: Butterfly = (f, _, x, xLeg) => {
  stage(f, 0, x, x + xLeg);
  outputs[0] = staged[0];
  outputs[1] = staged[1];
  outputs[2] = staged[8];
  outputs[3] = staged[9];
};

const radix5: Butterfly = (f, roots, x, xLeg) => {
  const t = staged;
  const re = f[x];
  const im = f[x + 1];
  stage(f, 0, x + xLeg, x + 4 * xLeg);
  stage(f, 1, x + 2 * xLeg, x + 3 * xLeg);
  outputs[0] = re + t[0] + t[2];
  outputs[1] = im + t[1] + t[3];
  for (let k = 1; k < 3; k++) {
    const outer = roots + 3 * k;
    const inner = roots + 6 * k;
    const realRe = re + t[0] * f[outer] + t[2] * f[inner];
    const realIm = im + t[1] * f[outer] + t[3] * f[inner];
    const turnedRe = t[9] * f[outer + 1] + t[11] * f[inner + 1];
    const turnedIm = t[8] * f[outer + 2] + t[10] * f[inner + 2];
    outputs[2 * k] = realRe + turnedRe;
    outputs[2 * k + 1] = realIm + turnedIm;
    outputs[2 * (5 - k)] = realRe - turnedRe;
    outputs[2 * (5 - k) + 1] = realIm - turnedIm;
  }
};

/** 2 × 3 by Good's prime-factor mapping, which needs no inner twiddles. */
const radix6: Butterfly = (f, roots, x, xLeg) => {
  for (let j = 0; j < 3; j++) stage(f, j, x + 2 * j * xLeg, x + ((2 * j + 3) % 6) * xLeg);
  three(f, staged, 0, 2, 0, 4, 2, roots + 6);
  three(f, staged, 8, 2, 3, 1, 5, roots + 6);
};

const radix8: Butterfly = (f, roots, x, xLeg) => {
  for (let j = 0; j < 4; j++) stage(f, j, x + j * xLeg, x + (j + 4) * xLeg);
  turnStaged(f, 10, roots + 3);
  const re = staged[12];
  staged[12] = staged[13] * f[roots + 7];
  staged[13] = re * f[roots + 8];
  turnStaged(f, 14, roots + 9);
  four(f, staged, 0, 2, 0, 2, 4, 6, roots + 6);
  four(f, staged, 8, 2, 1, 3, 5, 7, roots + 6);
};

/** 3 × 4 by the same mapping: column j holds the inputs 3j, 3j + 4 and 3j + 8, modulo 12. */
const radix12: Butterfly = (f, roots, x, xLeg) => {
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
  four(f, staged, 0, 2, 0, 9, 6, 3, roots + 9);
  four(f, staged, 8, 2, 4, 1, 10, 7, roots + 9);
  four(f, staged, 16, 2, 8, 5, 2, 11, roots + 9);
};

const oddRadix: Butterfly = (f, roots, x, xLeg, radix) => {
  for (let part = 0; part < 2; part++) {
    let total = f[x + part];
    for (let j = 1; j < radix; j++) total += f[x + j * xLeg + part];
    outputs[part] = total;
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
    outputs[2 * k] = realRe + turnedRe;
    outputs[2 * k + 1] = realIm + turnedIm;
    outputs[2 * (radix - k)] = realRe - turnedRe;
    outputs[2 * (radix - k) + 1] = realIm - turnedIm;
  }
};

const BUTTERFLIES: Readonly<Record<number, Butterfly>> = {
  2: radix2,
  3: (f, roots, x, xLeg) => three(f, f, x, xLeg, 0, 1, 2, roots + 3),
  4: (f, roots, x, xLeg) => four(f, f, x, xLeg, 0, 1, 2, 3, roots + 3),
  5: radix5,
  6: radix6,
  8: radix8,
  12: radix12,
};

export function butterflyOf(radix: number): Butterfly {
  return BUTTERFLIES[radix] ?? oddRadix;
}
