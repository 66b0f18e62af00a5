import type { Memory } from "../memory.js";

export type DenseKernels = object;

export function denseKernels(_memory: Memory): DenseKernels {
  return {};
}
