import type { Memory } from "../memory.js";

export type VectorKernels = object;

export function vectorKernels(_memory: Memory): VectorKernels {
  return {};
}
