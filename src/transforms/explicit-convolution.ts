import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { countOf, GridFft } from "./grid-fft.js";
import { storedShape } from "./implicit-convolution.js";
import { inputCount, type Multiplier, multiply } from "./multiplier.js";
import { type ModeRange, paddedLength } from "./padded-axis.js";

/** Doubles of each output that are formed at a time, before they overwrite the inputs. */
const CHUNK = 512;

/** A stored row, the row of the padded array that it goes to, and whether it is an output too. */
interface Placement {
  from: number;
  to: number;
  kept: boolean;
}

function placements(ranges: readonly ModeRange[], padded: readonly number[]): Placement[] {
  const stored = storedShape(ranges);
  let rows: Placement[] = [{ from: 0, to: 0, kept: true }];
  ranges.slice(0, -1).forEach(({ m, centred, nyquist }, axis) => {
    const lowest = centred ? m - stored[axis] : 0;
    const wavenumbers = Array.from({ length: stored[axis] + (nyquist ? 1 : 0) }, (_, i) => lowest + i);
    rows = rows.flatMap(({ from, to, kept }) =>
      wavenumbers.map((k) => ({
        from: from * stored[axis] + (k === m ? 0 : k - lowest),
        to: to * padded[axis] + ((k + padded[axis]) % padded[axis]),
        kept: kept && Math.abs(k) < m,
      })),
    );
  });
  return rows;
}

/** The conventional way: pad with zeros along every axis, and transform the whole arrays in place. */
export class ExplicitConvolution {
  private readonly fft: GridFft;
  private readonly first: Pointer;
  private readonly gap: number;
  private readonly chunks: Pointer;
  private readonly points: number;
  private readonly rows: readonly Placement[];
  private readonly last: ModeRange;

  constructor(
    private readonly space: Workspace,
    ranges: readonly ModeRange[],
    private readonly multiplier: Multiplier,
  ) {
    const padded = ranges.map(paddedLength).map(({ residues, length }) => residues * length);
    this.last = ranges[ranges.length - 1];
    const length = padded[padded.length - 1];
    const rowSize = 2 * (this.last.centred ? Math.floor(length / 2) + 1 : length);
    this.points = countOf(padded);
    this.gap = (this.points / length) * rowSize;
    this.first = space.allocate(Math.max(inputCount(multiplier), multiplier.length) * this.gap);
    this.chunks = space.allocate(multiplier.length * CHUNK);
    this.fft = new GridFft(space, padded, this.last.centred, 1, rowSize);
    this.rows = placements(ranges, padded);
  }

  convolve(inputs: readonly Float64Array[], outputs: readonly Float64Array[]): void {
    const { fft, first, gap, chunks, multiplier, rows, last } = this;
    const { f64, kernels } = this.space;
    const size = 2 * (last.m + (last.nyquist ? 1 : 0));
    for (let i = 0, at = first; i < inputs.length; i++, at += gap) {
      const input = inputs[i];
      kernels.fill(at, 0, gap);
      for (const { from, to } of rows)
        for (let k = 0; k < size; k++) f64[at + to * fft.modeGap + k] = input[from * size + k];
      fft.backward(at, at);
    }
    for (let done = 0; done < gap; done += CHUNK) {
      const count = Math.min(CHUNK, gap - done);
      for (let i = 0; i < outputs.length; i++)
        multiply(kernels, chunks + i * CHUNK, multiplier[i], first + done, gap, count, !last.centred);
      for (let i = 0; i < outputs.length; i++)
        kernels.scale(first + i * gap + done, 1 / this.points, chunks + i * CHUNK, count);
    }
    for (let i = 0, at = first; i < outputs.length; i++, at += gap) {
      const output = outputs[i].fill(0);
      fft.forward(at, at);
      for (const { from, to, kept } of rows) {
        for (let k = 0; kept && k < 2 * last.m; k++) output[from * size + k] = f64[at + to * fft.modeGap + k];
      }
    }
  }
}
