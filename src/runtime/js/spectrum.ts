import type { Memory, Pointer } from "../memory.js";

/** Flags of `twist` and `multiplyPoints`. */
export const ACCUMULATE = 1;
export const CONJUGATE = 2;
export const COMPLEX = 4;

const HALF_ROOT_THREE = 0.8660254037844386;

/** Pointwise work on interleaved complex numbers. A *factor* c + is is stored as c, −s, s. Strides count doubles. */
export interface SpectrumKernels {
  /** out = w·x over two nested loops, with factors w. `CONJUGATE` applies to x. `out` may be `x`. */
  twist(
    out: Pointer,
    outInner: number,
    outOuter: number,
    x: Pointer,
    xInner: number,
    xOuter: number,
    w: Pointer,
    wInner: number,
    wOuter: number,
    inner: number,
    outer: number,
    flags: number,
  ): void;
  /**
   * Between the transform of 2·half real values taken as complex, and their half + 1 modes; `out` may be `x`.
   * With a = x[k] and b = conj x[half − k]: out[k] = factor·(a + b + w[k]·(a − b)).
   */
  untangle(
    out: Pointer,
    outGap: number,
    x: Pointer,
    xGap: number,
    w: Pointer,
    factor: number,
    half: number,
    lines: number,
    inverse: number,
  ): void;
  /**
   * The modes of a + ib, from the first `count` modes of two real lines a (at x) and b (at partner).
   * Mode k goes to z + k·zStride, and mode −k to mirror − k·zStride.
   */
  mergePairs(
    z: Pointer,
    mirror: Pointer,
    zStride: number,
    zGap: number,
    x: Pointer,
    partner: Pointer,
    xStride: number,
    xGap: number,
    count: number,
    pairs: number,
  ): void;
  /** The inverse of `mergePairs`, times a factor. Where `partner` is `x`, the first line wins. */
  splitPairs(
    z: Pointer,
    mirror: Pointer,
    zStride: number,
    zGap: number,
    x: Pointer,
    partner: Pointer,
    xStride: number,
    xGap: number,
    count: number,
    pairs: number,
    factor: number,
  ): void;
  /**
   * Residues r = 0, 1, −1 of a centred transform, a `leg` apart: w[k]^r·(p[k] + exp(−2πi·r/3)·q[k]), for `count` values
   * of k. Lines are adjacent, and the output is packed.
   */
  spreadResidues(
    out: Pointer,
    leg: number,
    p: Pointer,
    pStride: number,
    q: Pointer,
    qStride: number,
    w: Pointer,
    count: number,
    lines: number,
  ): void;
  /** The adjoint of `spreadResidues`, times a factor. */
  gatherResidues(
    x: Pointer,
    leg: number,
    p: Pointer,
    pStride: number,
    q: Pointer,
    qStride: number,
    w: Pointer,
    count: number,
    lines: number,
    factor: number,
  ): void;
  /** out = factor·x·y over an even `count` of doubles: real, or `COMPLEX`, where `CONJUGATE` applies to y. */
  multiplyPoints(out: Pointer, factor: number, x: Pointer, y: Pointer, count: number, flags: number): void;
}

export function spectrumKernels(memory: Memory): SpectrumKernels {
  return {
    twist(out, outInner, outOuter, x, xInner, xOuter, w, wInner, wOuter, inner, outer, flags) {
      const f = memory.f64;
      const sign = flags & CONJUGATE ? -1 : 1;
      for (let j = 0; j < outer; j++) {
        let to = out + j * outOuter;
        let from = x + j * xOuter;
        for (let i = 0, by = w + j * wOuter; i < inner; i++, to += outInner, from += xInner, by += wInner) {
          const re = f[from] * f[by] + sign * f[from + 1] * f[by + 1];
          const im = sign * f[from + 1] * f[by] + f[from] * f[by + 2];
          f[to] = flags & ACCUMULATE ? f[to] + re : re;
          f[to + 1] = flags & ACCUMULATE ? f[to + 1] + im : im;
        }
      }
    },
    untangle(out, outGap, x, xGap, w, factor, half, lines, inverse) {
      const f = memory.f64;
      for (let line = 0, to = out, from = x; line < lines; line++, to += outGap, from += xGap) {
        const first = f[from];
        const second = f[from + (inverse ? 2 * half : 1)];
        f[to] = (inverse ? factor : 2 * factor) * (first + second);
        f[to + 1] = inverse ? factor * (first - second) : 0;
        if (!inverse) {
          f[to + 2 * half] = 2 * factor * (first - second);
          f[to + 2 * half + 1] = 0;
        }
        for (let low = 2, high = 2 * half - 2, by = w + 3; low <= high; low += 2, high -= 2, by += 3) {
          const aRe = f[from + low] * factor;
          const aIm = f[from + low + 1] * factor;
          const bRe = f[from + high] * factor;
          const bIm = f[from + high + 1] * -factor;
          const re = (aRe - bRe) * f[by] + (aIm - bIm) * f[by + 1];
          const im = (aIm - bIm) * f[by] + (aRe - bRe) * f[by + 2];
          f[to + low] = aRe + bRe + re;
          f[to + low + 1] = aIm + bIm + im;
          f[to + high] = aRe + bRe - re;
          f[to + high + 1] = -(aIm + bIm - im);
        }
      }
    },
    mergePairs(z, mirror, zStride, zGap, x, partner, xStride, xGap, count, pairs) {
      const f = memory.f64;
      for (let pair = 0; pair < pairs; pair++) {
        let up = z + pair * zGap;
        let down = mirror + pair * zGap;
        let a = x + pair * xGap;
        let b = partner + pair * xGap;
        f[up] = f[a];
        f[up + 1] = f[b];
        for (let k = 1; k < count; k++) {
          up += zStride;
          down -= zStride;
          a += xStride;
          b += xStride;
          f[up] = f[a] - f[b + 1];
          f[up + 1] = f[a + 1] + f[b];
          f[down] = f[a] + f[b + 1];
          f[down + 1] = -(f[a + 1] - f[b]);
        }
      }
    },
    splitPairs(z, mirror, zStride, zGap, x, partner, xStride, xGap, count, pairs, factor) {
      const f = memory.f64;
      const half = factor / 2;
      for (let pair = 0; pair < pairs; pair++) {
        let up = z + pair * zGap;
        let down = mirror + pair * zGap;
        let a = x + pair * xGap;
        let b = partner + pair * xGap;
        f[b] = factor * f[up + 1];
        f[b + 1] = 0;
        f[a] = factor * f[up];
        f[a + 1] = 0;
        for (let k = 1; k < count; k++) {
          up += zStride;
          down -= zStride;
          a += xStride;
          b += xStride;
          f[b] = f[up + 1] * half + f[down + 1] * half;
          f[b + 1] = f[down] * half - f[up] * half;
          f[a] = f[up] * half + f[down] * half;
          f[a + 1] = f[up + 1] * half - f[down + 1] * half;
        }
      }
    },
    spreadResidues(out, leg, p, pStride, q, qStride, w, count, lines) {
      const f = memory.f64;
      for (let k = 0, to = out, by = w; k < count; k++, by += 3) {
        for (let i = 0, high = p + k * pStride, low = q + k * qStride; i < lines; i++, to += 2, high += 2, low += 2) {
          const re = f[high] - f[low] * 0.5;
          const im = f[high + 1] - f[low + 1] * 0.5;
          const turnedRe = f[low + 1] * HALF_ROOT_THREE;
          const turnedIm = f[low] * -HALF_ROOT_THREE;
          f[to] = f[high] + f[low];
          f[to + 1] = f[high + 1] + f[low + 1];
          f[to + leg] = (re + turnedRe) * f[by] + (im + turnedIm) * f[by + 1];
          f[to + leg + 1] = (im + turnedIm) * f[by] + (re + turnedRe) * f[by + 2];
          f[to + 2 * leg] = (re - turnedRe) * f[by] - (im - turnedIm) * f[by + 1];
          f[to + 2 * leg + 1] = (im - turnedIm) * f[by] - (re - turnedRe) * f[by + 2];
        }
      }
    },
    gatherResidues(x, leg, p, pStride, q, qStride, w, count, lines, factor) {
      const f = memory.f64;
      for (let k = 0, from = x, by = w; k < count; k++, by += 3) {
        for (let i = 0, high = p + k * pStride, low = q + k * qStride; i < lines; i++, from += 2, high += 2, low += 2) {
          const bothRe = f[from + leg] + f[from + 2 * leg];
          const bothIm = f[from + leg + 1] + f[from + 2 * leg + 1];
          const apartRe = f[from + leg] - f[from + 2 * leg];
          const apartIm = f[from + leg + 1] - f[from + 2 * leg + 1];
          const sumRe = bothRe * f[by] - apartIm * f[by + 1];
          const sumIm = bothIm * f[by] - apartRe * f[by + 2];
          f[high] = (f[from] + sumRe) * factor;
          f[high + 1] = (f[from + 1] + sumIm) * factor;
          f[low] = (f[from] - sumRe * 0.5 + (apartIm * f[by] - bothRe * f[by + 2]) * -HALF_ROOT_THREE) * factor;
          f[low + 1] = (f[from + 1] - sumIm * 0.5 + (apartRe * f[by] - bothIm * f[by + 1]) * HALF_ROOT_THREE) * factor;
        }
      }
    },
    multiplyPoints(out, factor, x, y, count, flags) {
      const f = memory.f64;
      const crossed = flags & CONJUGATE ? factor : -factor;
      for (let i = 0; i < count; i += 2) {
        let re = f[x + i] * f[y + i] * factor;
        let im: number;
        if (flags & COMPLEX) {
          re += f[x + i + 1] * f[y + i + 1] * crossed;
          im = f[x + i + 1] * f[y + i] * factor - f[x + i] * f[y + i + 1] * crossed;
        } else im = f[x + i + 1] * f[y + i + 1] * factor;
        f[out + i] = flags & ACCUMULATE ? f[out + i] + re : re;
        f[out + i + 1] = flags & ACCUMULATE ? f[out + i + 1] + im : im;
      }
    },
  };
}
