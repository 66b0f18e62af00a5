import type { Workspace } from "../runtime/heap.js";
import { ACCUMULATE } from "../runtime/js/spectrum.js";
import type { Pointer } from "../runtime/memory.js";
import { FACTOR, storeRoots, twistLines } from "./factors.js";
import { smoothLength } from "./lengths.js";
import { createLineFft } from "./line-fft.js";
import type { LineFft } from "./stockham.js";

/** The modes of one axis of a convolution, in the order in which they are stored. */
export interface ModeRange {
  /** The wavenumbers run from 0, or from 1 − m if the axis is centred, to m − 1. */
  readonly m: number;
  readonly centred: boolean;
  /** Whether ±m are inputs too. They are never outputs. */
  readonly nyquist: boolean;
}

/** The points that leave the modes of a quadratic term clean, as residues × points per residue. */
export function paddedLength({ m, centred }: ModeRange): { residues: number; length: number } {
  return { residues: centred ? 3 : 2, length: smoothLength(m) };
}

/**
 * Implicit padding along one axis (Roberts & Bowman 2018, section 3). On N = pM points, those with index r modulo p
 * are the M-point transform of Σ ζ_N^(rk)·F_k over the k that agree modulo M. So no zero is stored or transformed.
 * The points come out residue by residue, which pointwise products do not mind.
 */
export class PaddedAxis {
  readonly points: number;
  readonly block: number;
  private readonly residues: number;
  private readonly fft: LineFft;
  private readonly work: Pointer;
  /** ζ_N^k, for k below M. */
  private readonly roots: Pointer;
  /** ζ_N^(rm) for each residue of a centred axis; otherwise ζ_N^(−k)/N. */
  private readonly extra: Pointer;
  /** A block's worth of the zeros that stand for absent modes, and then as much room for unwanted ones. */
  private readonly zeros: Pointer;
  /** The ends of the runs of k within which neither k nor k − M starts or stops being a mode. */
  private readonly bounds: readonly number[];

  constructor(
    private readonly space: Workspace,
    private readonly range: ModeRange,
    mostLines: number,
  ) {
    const { residues, length } = paddedLength(range);
    const { m, centred } = range;
    this.residues = residues;
    this.points = residues * length;
    this.fft = createLineFft(space, length, mostLines);
    this.block = this.fft.block;
    this.work = space.allocate(2 * this.points * this.block);
    this.roots = storeRoots(space, length, this.points, (k) => k);
    this.extra = centred
      ? storeRoots(space, 3, this.points, (r) => [0, m, -m][r])
      : storeRoots(space, m, this.points, (k) => -k, 1 / this.points);
    this.zeros = space.allocate(4 * this.block);
    this.bounds = [...new Set([m, length - m, length - m + 1, length])].filter((k) => k > 0).sort((a, b) => a - b);
  }

  /**
   * From modes to points, which may overwrite them. `zero` is where k = 0 is, and `top` where k = m is, if it is an
   * input. Strides are between the values of a line; lines are adjacent.
   */
  expand(out: Pointer, outStride: number, zero: Pointer, top: Pointer, stride: number, lines: number): void {
    const { fft, work, residues } = this;
    const { length } = fft;
    for (let done = 0; done < lines; done += this.block) {
      const count = Math.min(this.block, lines - done);
      const width = 2 * count;
      const from = zero + 2 * done;
      if (this.range.centred) this.spreadCentred(from, top + 2 * done, stride, count);
      else this.spread(from, stride, count);
      for (let r = 0; r < residues; r++) {
        fft.run(1, out + r * length * outStride + 2 * done, outStride, 2, work + r * length * width, width, 2, count);
      }
    }
  }

  /** From points to the modes below m, which may overwrite them. */
  contract(zero: Pointer, stride: number, x: Pointer, xStride: number, lines: number): void {
    const { fft, work, residues } = this;
    const { length } = fft;
    for (let done = 0; done < lines; done += this.block) {
      const count = Math.min(this.block, lines - done);
      const width = 2 * count;
      for (let r = 0; r < residues; r++) {
        fft.run(-1, work + r * length * width, width, 2, x + r * length * xStride + 2 * done, xStride, 2, count);
      }
      if (this.range.centred) this.gatherCentred(zero + 2 * done, stride, count);
      else this.gather(zero + 2 * done, stride, count);
    }
  }

  private spread(zero: Pointer, stride: number, lines: number): void {
    const { work, roots } = this;
    const { kernels } = this.space;
    const { m } = this.range;
    const width = 2 * lines;
    const leg = this.fft.length * width;
    kernels.twist(work, 2, width, zero, 2, stride, roots, 0, 0, lines, m, 0);
    kernels.fill(work + m * width, 0, leg - m * width);
    twistLines(kernels, work + leg, width, 2, work, width, 2, roots, this.fft.length, lines);
  }

  private gather(zero: Pointer, stride: number, lines: number): void {
    const { work, extra } = this;
    const { kernels } = this.space;
    const { m } = this.range;
    const width = 2 * lines;
    const odd = work + this.fft.length * width;
    kernels.scale(work, 1 / this.points, work, m * width);
    twistLines(kernels, work, width, 2, odd, width, 2, extra, m, lines, ACCUMULATE);
    kernels.twist(zero, 2, stride, work, 2, width, this.roots, 0, 0, lines, m, 0);
  }

  private spreadCentred(zero: Pointer, top: Pointer, stride: number, lines: number): void {
    const { work, zeros, bounds } = this;
    const { kernels } = this.space;
    const { m, nyquist } = this.range;
    const { length } = this.fft;
    const width = 2 * lines;
    for (let i = 0, k = 0; i < bounds.length; k = bounds[i++]) {
      const high = k < m;
      const low = length - k < (nyquist ? m + 1 : m);
      const p = high ? zero + k * stride : zeros;
      const q = low ? zero + (k - length) * stride : zeros;
      kernels.spreadResidues(
        work + k * width,
        length * width,
        p,
        high ? stride : 0,
        q,
        low ? stride : 0,
        this.roots + FACTOR * k,
        bounds[i] - k,
        lines,
      );
    }
    if (nyquist)
      kernels.twist(
        work + (m % length) * width,
        2,
        length * width,
        top,
        2,
        0,
        this.extra,
        0,
        FACTOR,
        lines,
        3,
        ACCUMULATE,
      );
  }

  private gatherCentred(zero: Pointer, stride: number, lines: number): void {
    const { work, bounds } = this;
    const { m } = this.range;
    const { length } = this.fft;
    const width = 2 * lines;
    const unwanted = this.zeros + 2 * this.block;
    for (let i = 0, k = 0; i < bounds.length; k = bounds[i++]) {
      const high = k < m;
      const low = length - k < m;
      const p = high ? zero + k * stride : unwanted;
      const q = low ? zero + (k - length) * stride : unwanted;
      this.space.kernels.gatherResidues(
        work + k * width,
        length * width,
        p,
        high ? stride : 0,
        q,
        low ? stride : 0,
        this.roots + FACTOR * k,
        bounds[i] - k,
        lines,
        1 / this.points,
      );
    }
  }
}
