import type { Memory } from "../memory.js";

export type ParityKernels = object;

export function parityKernels(_memory: Memory): ParityKernels {
  return {};
}
