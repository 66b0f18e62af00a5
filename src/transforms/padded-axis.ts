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
  /** For each residue, where the factor of k = 0 is: ζ_N^(rk), and ζ_N^(−rk)/N. */
  private readonly spreading: readonly Pointer[];
  private readonly gathering: readonly Pointer[];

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
    const below = centred ? m : 0;
    const tables = (sign: number, scale: number): Pointer[] =>
      Array.from(
        { length: residues },
        (_, r) => storeRoots(space, below + m + 1, this.points, (k) => sign * r * (k - below), scale) + FACTOR * below,
      );
    this.spreading = tables(1, 1);
    this.gathering = tables(-1, 1 / this.points);
  }

  /**
   * From modes to points, which may overwrite them. `zero` is where k = 0 is, and `top` where k = m is, if it is an
   * input. Strides are between the values of a line; lines are adjacent.
   */
  expand(out: Pointer, outStride: number, zero: Pointer, top: Pointer, stride: number, lines: number): void {
    const { fft, work, residues } = this;
    const { kernels } = this.space;
    const { m, centred, nyquist } = this.range;
    const { length } = fft;
    const negatives = centred ? (nyquist ? m : m - 1) : 0;
    for (let done = 0; done < lines; done += this.block) {
      const count = Math.min(this.block, lines - done);
      const width = 2 * count;
      const from = zero + 2 * done;
      for (let r = 0; r < residues; r++) {
        const to = work + r * length * width;
        const w = this.spreading[r];
        twistLines(kernels, to, width, 2, from, stride, 2, w, m, count);
        kernels.fill(to + m * width, 0, (length - m) * width);
        const wrapped = to + (length - negatives) * width;
        twistLines(
          kernels,
          wrapped,
          width,
          2,
          from - negatives * stride,
          stride,
          2,
          w - FACTOR * negatives,
          negatives,
          count,
          ACCUMULATE,
        );
        if (nyquist)
          twistLines(
            kernels,
            to + (m % length) * width,
            0,
            2,
            top + 2 * done,
            0,
            2,
            w + FACTOR * m,
            1,
            count,
            ACCUMULATE,
          );
      }
      for (let r = 0; r < residues; r++) {
        fft.run(1, out + r * length * outStride + 2 * done, outStride, 2, work + r * length * width, width, 2, count);
      }
    }
  }

  /** From points to the modes below m, which may overwrite them. */
  contract(zero: Pointer, stride: number, x: Pointer, xStride: number, lines: number): void {
    const { fft, work, residues } = this;
    const { kernels } = this.space;
    const { m, centred } = this.range;
    const { length } = fft;
    const negatives = centred ? m - 1 : 0;
    for (let done = 0; done < lines; done += this.block) {
      const count = Math.min(this.block, lines - done);
      const width = 2 * count;
      const to = zero + 2 * done;
      for (let r = 0; r < residues; r++) {
        fft.run(-1, work + r * length * width, width, 2, x + r * length * xStride + 2 * done, xStride, 2, count);
      }
      for (let r = 0; r < residues; r++) {
        const from = work + r * length * width;
        const w = this.gathering[r];
        const flags = r > 0 ? ACCUMULATE : 0;
        twistLines(kernels, to, stride, 2, from, width, 2, w, m, count, flags);
        const wrapped = from + (length - negatives) * width;
        twistLines(
          kernels,
          to - negatives * stride,
          stride,
          2,
          wrapped,
          width,
          2,
          w - FACTOR * negatives,
          negatives,
          count,
          flags,
        );
      }
    }
  }
}
