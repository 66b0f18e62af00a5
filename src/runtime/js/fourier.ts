import type { Memory, Pointer } from "../memory.js";
import { butterflyOf, outputs } from "./butterflies.js";

export interface FourierKernels {
  /**
   * inner × outer discrete Fourier transforms of length `radix`: 2, 4, 6, 8, 12 or any odd number below 64. Each reads and writes
   * complex values a *leg* apart, and multiplies output k > 0 by factor k − 1 of `w`, unless `w` is 0. `roots` holds
   * the radix's roots of unity as factors, which sets the direction. Both counts are positive. Unless its radix is odd
   * and above 5, a transform may overwrite its own input.
   */
  fourierPass(
    radix: number,
    roots: Pointer,
    out: Pointer,
    outLeg: number,
    outInner: number,
    outOuter: number,
    x: Pointer,
    xLeg: number,
    xInner: number,
    xOuter: number,
    w: Pointer,
    wInner: number,
    wOuter: number,
    inner: number,
    outer: number,
  ): void;
}

export function fourierKernels(memory: Memory): FourierKernels {
  return {
    fourierPass(
      radix,
      roots,
      out,
      outLeg,
      outInner,
      outOuter,
      x,
      xLeg,
      xInner,
      xOuter,
      w,
      wInner,
      wOuter,
      inner,
      outer,
    ) {
      const f = memory.f64;
      const butterfly = butterflyOf(radix);
      for (let j = 0; j < outer; j++) {
        for (let i = 0; i < inner; i++) {
          const y = out + j * outOuter + i * outInner;
          butterfly(f, roots, x + j * xOuter + i * xInner, xLeg, radix);
          f[y] = outputs[0];
          f[y + 1] = outputs[1];
          for (
            let k = 2, to = y + outLeg, by = w + j * wOuter + i * wInner;
            k < 2 * radix;
            k += 2, to += outLeg, by += 3
          ) {
            const re = outputs[k];
            const im = outputs[k + 1];
            f[to] = w === 0 ? re : re * f[by] + im * f[by + 1];
            f[to + 1] = w === 0 ? im : im * f[by] + re * f[by + 2];
          }
        }
      }
    },
  };
}
