import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { countOf } from "./grid-fft.js";

/** A map from many lines of real values to lines of the same length. */
export interface LineTransform {
  readonly length: number;
  /**
   * A stride is the distance between values, and a gap that between lines, in doubles. A line may overwrite its own
   * input, and no line feels another. So c interleaved complex columns are 2c lines with a gap of 1.
   */
  run(
    out: Pointer,
    outStride: number,
    outGap: number,
    x: Pointer,
    xStride: number,
    xGap: number,
    lines: number,
    scale?: number,
  ): void;
}

/** Doubles of work rows that stay in the first-level cache beside the FFT's own. */
const BLOCK_DOUBLES = 1536;

/** Gathers a block of lines into contiguous work rows, transforms those in place, and scatters them. */
export abstract class BlockedLines implements LineTransform {
  protected readonly block: number;
  protected readonly gap: number;
  protected readonly work: Pointer;

  constructor(
    protected readonly space: Workspace,
    readonly length: number,
    rowLength: number,
    mostLines: number,
  ) {
    this.gap = rowLength + (rowLength % 2);
    this.block = Math.min(Math.max(1, Math.floor(BLOCK_DOUBLES / this.gap)), mostLines);
    this.work = space.allocate(this.block * this.gap);
  }

  protected abstract gather(row: Pointer, x: Pointer, stride: number): void;
  protected abstract transform(lines: number, scale: number): void;
  protected abstract scatter(out: Pointer, stride: number, row: Pointer): void;

  run(
    out: Pointer,
    outStride: number,
    outGap: number,
    x: Pointer,
    xStride: number,
    xGap: number,
    lines: number,
    scale = 1,
  ): void {
    const { block, gap, work } = this;
    for (let done = 0; done < lines; done += block) {
      const count = Math.min(block, lines - done);
      for (let i = 0; i < count; i++) this.gather(work + i * gap, x + (done + i) * xGap, xStride);
      this.transform(count, scale);
      for (let i = 0; i < count; i++) this.scatter(out + (done + i) * outGap, outStride, work + i * gap);
    }
  }
}

/** One line transform along each axis of `batch` row-major arrays. */
export class SeparableTransform {
  private readonly axes: readonly LineTransform[];
  private readonly count: number;

  constructor(shape: readonly number[], batch: number, create: (length: number, mostLines: number) => LineTransform) {
    this.count = batch * countOf(shape);
    const byLength = new Map<number, LineTransform>();
    this.axes = shape.map((length) => {
      const lines = byLength.get(length) ?? create(length, this.count / length);
      byLength.set(length, lines);
      return lines;
    });
  }

  /** `out` may be `x`. */
  run(out: Pointer, x: Pointer, scale = 1): void {
    const { axes, count } = this;
    const rows = axes[axes.length - 1];
    let stride = rows.length;
    rows.run(out, 1, stride, x, 1, stride, count / stride, scale);
    for (let axis = axes.length - 2; axis >= 0; axis--) {
      const slice = stride * axes[axis].length;
      for (let at = out; at < out + count; at += slice) axes[axis].run(at, stride, 1, at, stride, 1, stride);
      stride = slice;
    }
  }
}
