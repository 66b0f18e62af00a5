import type { Memory } from "../memory.js";

export type ElementwiseKernels = object;

export function elementwiseKernels(_memory: Memory): ElementwiseKernels {
  return {};
}
