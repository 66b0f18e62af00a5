import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { storeRoots } from "./factors.js";
import { countOf } from "./grid-fft.js";
import { inputCount, type Multiplier, multiply } from "./multiplier.js";
import { type ModeRange, PaddedAxis, paddedLength } from "./padded-axis.js";

/** Complex numbers stored along each axis. The last axis of Hermitian data holds no negative wavenumbers. */
export function storedShape(ranges: readonly ModeRange[]): number[] {
  return ranges.map(
    ({ m, centred, nyquist }, axis) => (centred && axis < ranges.length - 1 ? 2 * m - 1 : m) + (nyquist ? 1 : 0),
  );
}

/** Arrays that are `gap` doubles apart. */
interface Arrays {
  readonly first: Pointer;
  readonly gap: number;
}

/** The convolution along the last axis, of a few rows at a time. Two Hermitian rows travel as one complex line. */
class Rows {
  private readonly axis: PaddedAxis;
  private readonly inputs: number;
  /** Doubles in a row. */
  private readonly size: number;
  private readonly points: Arrays;
  /** The modes −m to m of each line. */
  private readonly modes: Pointer;
  /** The partner of an odd row out. */
  private readonly zeros: Pointer;
  private readonly one: Pointer;

  constructor(
    private readonly space: Workspace,
    private readonly range: ModeRange,
    private readonly multiplier: Multiplier,
    rows: number,
    private readonly peaks: Float64Array,
  ) {
    this.inputs = inputCount(multiplier);
    this.size = 2 * storedShape([range])[0];
    this.axis = new PaddedAxis(space, range, Math.min(4, range.centred ? Math.max(1, rows >> 1) : rows));
    const { points, block } = this.axis;
    const gap = 2 * points * block + 8;
    this.points = { first: space.allocate((this.inputs + 1) * gap), gap };
    this.modes = space.allocate((range.centred ? 4 * range.m + 2 : this.size) * block);
    this.zeros = space.allocate(range.centred ? this.size : 0);
    this.one = storeRoots(space, 1, 1, () => 0);
  }

  convolve(first: Pointer, gap: number, rows: number): void {
    const { axis, size } = this;
    const each = this.range.centred ? 2 : 1;
    const lines = Math.floor(rows / each);
    for (let done = 0; done < lines; done += axis.block) {
      this.lines(first + done * each * size, gap, Math.min(axis.block, lines - done), true);
    }
    if (lines * each < rows) this.lines(first + (rows - 1) * size, gap, 1, false);
  }

  private lines(first: Pointer, gap: number, lines: number, paired: boolean): void {
    const { axis, points, size, multiplier, one, peaks } = this;
    const { kernels } = this.space;
    const { m, centred, nyquist } = this.range;
    const width = 2 * lines;
    const zero = this.modes + (centred ? m * width : 0);
    for (let i = 0, rows = first; i < this.inputs; i++, rows += gap) {
      if (centred)
        kernels.mergePairs(zero, zero, width, 2, rows, paired ? rows + size : this.zeros, 2, 2 * size, size / 2, lines);
      else kernels.twist(zero, width, 2, rows, 2, size, one, 0, 0, m, lines, 0);
      axis.expand(points.first + i * points.gap, width, zero, zero + m * width, width, lines);
      if (i < peaks.length)
        peaks[i] = Math.max(peaks[i], kernels.largest(points.first + i * points.gap, axis.points * width));
    }
    const product = points.first + this.inputs * points.gap;
    for (let i = 0, rows = first; i < multiplier.length; i++, rows += gap) {
      multiply(kernels, product, multiplier[i], points.first, points.gap, axis.points * width, !centred);
      axis.contract(zero, width, product, width, lines);
      if (centred)
        kernels.splitPairs(zero, zero, width, 2, rows, paired ? rows + size : rows, 2, 2 * size, m, lines, 1);
      else kernels.twist(rows, 2, size, zero, width, 2, one, 0, 0, m, lines, 0);
      if (nyquist) for (let row = 1; row <= (paired ? width : 1); row++) kernels.fill(rows + row * size - 2, 0, 2);
    }
  }
}

interface Level {
  readonly range: ModeRange;
  readonly axis: PaddedAxis;
  /** Doubles in one slice across the axis. */
  readonly stride: number;
  readonly points: Arrays;
}

/**
 * Roberts & Bowman (2018), section 4: transform along the first axis, then convolve slice by slice in the remaining
 * ones, through buffers that every slice reuses. The outputs overwrite the inputs.
 */
export class ImplicitConvolution {
  /** One array for each input or output, whichever are more. */
  readonly arrays: readonly Pointer[];
  private readonly gap: number;
  private readonly inputs: number;
  private readonly levels: readonly Level[];
  private readonly rows: Rows;

  constructor(
    private readonly space: Workspace,
    ranges: readonly ModeRange[],
    private readonly multiplier: Multiplier,
    /** Raised to the largest magnitude, at the points, of each of the first inputs. */
    peaks: Float64Array = new Float64Array(0),
  ) {
    this.inputs = inputCount(multiplier);
    const count = Math.max(this.inputs, multiplier.length);
    const shape = storedShape(ranges);
    const allocate = (size: number): Arrays => ({ first: space.allocate(count * (size + 24)), gap: size + 24 });
    this.levels = ranges.slice(0, -1).map((range, index) => {
      const stride = 2 * countOf(shape.slice(index + 1));
      const { residues, length } = paddedLength(range);
      return {
        range,
        stride,
        points: allocate(residues * length * stride),
        axis: new PaddedAxis(space, range, Math.min(16, Math.ceil(stride / 32))),
      };
    });
    const { first, gap } = this.levels[0]?.points ?? allocate(2 * shape[0]);
    this.arrays = Array.from({ length: count }, (_, i) => first + i * gap);
    this.gap = gap;
    this.rows = new Rows(space, ranges[ranges.length - 1], multiplier, this.levels.at(-1)?.axis.points ?? 1, peaks);
  }

  convolve(): void {
    if (this.levels.length === 0) this.rows.convolve(this.arrays[0], this.gap, 1);
    else this.slice(0, this.arrays[0], this.gap);
  }

  private slice(depth: number, first: Pointer, gap: number): void {
    const { range, axis, stride, points } = this.levels[depth];
    const origin = range.centred ? (range.nyquist ? range.m : range.m - 1) * stride : 0;
    for (let i = 0, modes = first; i < this.inputs; i++, modes += gap) {
      axis.expand(points.first + i * points.gap, stride, modes + origin, modes, stride, stride / 2);
    }
    if (depth === this.levels.length - 1) this.rows.convolve(points.first, points.gap, axis.points);
    else for (let j = 0; j < axis.points; j++) this.slice(depth + 1, points.first + j * stride, points.gap);
    for (let i = 0, modes = first; i < this.multiplier.length; i++, modes += gap) {
      axis.contract(modes + origin, stride, points.first + i * points.gap, stride, stride / 2);
      if (range.nyquist) this.space.kernels.fill(modes, 0, stride);
    }
  }
}
