/**
 * A position in linear memory, counted in doubles, not bytes. It stays below 2²⁹, so it is
 * a small positive integer on both sides of the WebAssembly boundary, even above 2 GiB.
 */
export type Pointer = number;

/** Views of one linear memory. Growth replaces them: read them afresh, and never keep one across an allocation. */
export interface Memory {
  readonly f64: Float64Array;
  /** The same bytes; the integers of the block at `pointer` start at index `2 * pointer`. */
  readonly i32: Int32Array;
}
