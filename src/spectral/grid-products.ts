import type { Pointer } from "../runtime/memory.js";
import { createLineFft } from "../transforms/line-fft.js";
import { inputCount, type Multiplier, multiply } from "../transforms/multiplier.js";
import type { LineFft } from "../transforms/stockham.js";
import type { ModeBox } from "./mode-box.js";

/** Complex values of all fields in a block of rows, which stay in the first-level cache between their transforms. */
const BLOCK_VALUES = 1600;

/**
 * Quadratic terms of periodic fields, formed on the grid itself. Only lines that hold modes are transformed, a plane is
 * finished while it is in cache, and two real rows travel as one complex line. The outputs overwrite the inputs.
 */
export class GridProducts {
  /** Consecutive, with a box of modes at the start of each. */
  readonly arrays: readonly Pointer[];
  readonly gap: number;
  private readonly inputs: number;
  private readonly ffts: readonly LineFft[];
  /** Doubles in a row of modes. */
  private readonly width: number;
  private readonly planes: Pointer;
  private readonly planeGap: number;
  private readonly pairs: number;
  private readonly blockGap: number;
  /** A block of lines of modes, whose middles stay zero; then the values of each input, and of one output. */
  private readonly blocks: Pointer;

  /** `peaks` is raised to the largest magnitude of each of the first inputs. */
  constructor(
    private readonly box: ModeBox,
    private readonly multiplier: Multiplier,
    private readonly peaks: Float64Array,
  ) {
    const { heap, points, counts, highest } = box;
    this.inputs = inputCount(multiplier);
    const count = Math.max(this.inputs, multiplier.length);
    const flat = points[2] === 1;
    this.width = 2 * counts[0];
    this.planeGap = (points[1] + highest[1] + 1) * this.width + 8;
    this.gap = flat ? this.planeGap : (points[2] + highest[2]) * counts[1] * this.width + 8;
    const first = heap.allocate(count * this.gap);
    this.arrays = Array.from({ length: count }, (_, i) => first + i * this.gap);
    this.planes = flat ? first : heap.allocate(count * this.planeGap);
    this.pairs = Math.max(1, Math.floor(BLOCK_VALUES / (this.inputs + 1) / points[0]));
    this.blockGap = 2 * points[0] * this.pairs + 24;
    this.blocks = heap.allocate((this.inputs + 2) * this.blockGap);
    this.ffts = points.map((length, axis) => createLineFft(heap, length, axis === 0 ? this.pairs : undefined));
  }

  convolve(): void {
    const { arrays, planes, planeGap, multiplier, inputs } = this;
    const { heap, points, counts, highest } = this.box;
    const slice = counts[1] * this.width;
    if (points[2] === 1) {
      this.plane();
      return;
    }
    for (let i = 0; i < inputs; i++) this.expand(arrays[i], 2, slice);
    for (let l = 0, at = highest[2] * slice; l < points[2]; l++, at += slice) {
      for (let i = 0; i < inputs; i++) heap.kernels.copy(planes + i * planeGap, arrays[i] + at, slice);
      this.plane();
      for (let i = 0; i < multiplier.length; i++) heap.kernels.copy(arrays[i] + at, planes + i * planeGap, slice);
    }
    for (let i = 0; i < multiplier.length; i++) this.contract(arrays[i], 2, slice);
  }

  /** From wavenumbers −K to K at `first`, to points that start where k = 0 was. */
  private expand(first: Pointer, axis: number, stride: number): void {
    const { heap, points, highest } = this.box;
    const k = highest[axis];
    heap.kernels.copy(first + points[axis] * stride, first, k * stride);
    heap.kernels.fill(first + (2 * k + 1) * stride, 0, (points[axis] - 2 * k - 1) * stride);
    this.ffts[axis].run(1, first + k * stride, stride, 2, first + k * stride, stride, 2, stride / 2);
  }

  private contract(first: Pointer, axis: number, stride: number): void {
    const { heap, points, highest } = this.box;
    const zero = first + highest[axis] * stride;
    this.ffts[axis].run(-1, zero, stride, 2, zero, stride, 2, stride / 2);
    heap.kernels.copy(first, first + points[axis] * stride, highest[axis] * stride);
  }

  private plane(): void {
    const { planes, planeGap, width, pairs } = this;
    const { heap, points, highest } = this.box;
    const rows = planes + highest[1] * width;
    for (let i = 0; i < this.inputs; i++) {
      this.expand(planes + i * planeGap, 1, width);
      // The partner of an odd row out.
      heap.kernels.fill(rows + i * planeGap + points[1] * width, 0, width);
    }
    for (let row = 0; row < points[1]; row += 2 * pairs)
      this.rows(rows + row * width, Math.min(pairs, (points[1] - row + 1) >> 1));
    for (let i = 0; i < this.multiplier.length; i++) this.contract(planes + i * planeGap, 1, width);
  }

  private rows(first: Pointer, pairs: number): void {
    const { blocks, blockGap, planeGap, width, peaks, multiplier } = this;
    const { heap, points } = this.box;
    const { kernels } = heap;
    const fft = this.ffts[0];
    const line = 2 * points[0];
    const values = blocks + blockGap;
    const product = values + this.inputs * blockGap;
    for (let i = 0, rows = first; i < this.inputs; i++, rows += planeGap) {
      kernels.mergePairs(blocks, blocks + line, 2, line, rows, rows + width, 2, 2 * width, width / 2, pairs);
      fft.run(1, values + i * blockGap, 2, line, blocks, 2, line, pairs);
      if (i < peaks.length) peaks[i] = Math.max(peaks[i], kernels.largest(values + i * blockGap, pairs * line));
    }
    const scale = 1 / (points[0] * points[1] * points[2]);
    for (let i = 0, rows = first; i < multiplier.length; i++, rows += planeGap) {
      multiply(kernels, product, multiplier[i], values, blockGap, pairs * line, false);
      fft.run(-1, product, 2, line, product, 2, line, pairs);
      kernels.splitPairs(product, product + line, 2, line, rows, rows + width, 2, 2 * width, width / 2, pairs, scale);
    }
  }
}
