import type { Pointer } from "../runtime/memory.js";

/**
 * Saves a running flow, or restores one, so that each part lists what it keeps just once.
 * Names are part of the checkpoint format.
 */
export interface Archive {
  /** Returns the value that it was given, or the saved one. */
  number(name: string, value: number): number;
  /** Saves or fills a block of linear memory. */
  block(name: string, pointer: Pointer, length: number): void;
}
