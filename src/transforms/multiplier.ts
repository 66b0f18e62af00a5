import { ACCUMULATE, COMPLEX, CONJUGATE } from "../runtime/js/spectrum.js";
import type { Kernels } from "../runtime/kernels.js";
import type { Pointer } from "../runtime/memory.js";

/** factor · input[left] · input[right], at each point. */
export interface Product {
  left: number;
  right: number;
  /** Default 1. */
  factor?: number;
  /** Conjugates the right input at each point, which makes a convolution a correlation. */
  conjugate?: boolean;
}

/** For each output, the products that it sums. */
export type Multiplier = readonly (readonly Product[])[];

export function inputCount(multiplier: Multiplier): number {
  return 1 + multiplier.flat().reduce((most, { left, right }) => Math.max(most, left, right), 0);
}

/** Forms one output over `count` doubles. Input i is at inputs + i·gap. */
export function multiply(
  kernels: Kernels,
  out: Pointer,
  products: readonly Product[],
  inputs: Pointer,
  gap: number,
  count: number,
  complex: boolean,
): void {
  for (let i = 0; i < products.length; i++) {
    const { left, right, factor = 1, conjugate } = products[i];
    const flags = (i > 0 ? ACCUMULATE : 0) | (complex ? COMPLEX : 0) | (conjugate ? CONJUGATE : 0);
    kernels.multiplyPoints(out, factor, inputs + left * gap, inputs + right * gap, count, flags);
  }
}
