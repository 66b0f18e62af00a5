import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { storeRoots } from "./factors.js";
import { createLineFft } from "./line-fft.js";
import type { LineFft } from "./stockham.js";

/**
 * Between contiguous lines of real values and their ⌊length/2⌋ + 1 modes, unnormalised. A line may overwrite its own
 * input, and no line feels another. An even length takes a complex transform of half the length.
 */
export class RealFft {
  readonly modes: number;
  private readonly fft: LineFft;
  /** An even length's factors, forward first. */
  private readonly tables: readonly Pointer[] = [];
  /** An odd length's complex line, and a line of zeros as its partner. */
  private readonly work: Pointer = 0;

  constructor(
    private readonly space: Workspace,
    readonly length: number,
    mostLines = Number.POSITIVE_INFINITY,
  ) {
    this.modes = Math.floor(length / 2) + 1;
    if (length % 2 === 1) {
      this.work = space.allocate(3 * length + 1);
      this.fft = createLineFft(space, length, 1);
    } else {
      this.fft = createLineFft(space, length / 2, mostLines);
      // ∓i·exp(∓2πik/length)
      this.tables = [-1, 1].map((sign) =>
        storeRoots(space, Math.floor(length / 4) + 1, 4 * length, (k) => sign * (4 * k + length)),
      );
    }
  }

  forward(out: Pointer, outGap: number, x: Pointer, xGap: number, lines: number, scale = 1): void {
    const { fft, work, length } = this;
    const { kernels } = this.space;
    for (let done = 0; done < lines; done += fft.rowBlock) {
      const to = out + done * outGap;
      const count = Math.min(fft.rowBlock, lines - done);
      if (work === 0) {
        fft.run(-1, to, 2, outGap, x + done * xGap, 2, xGap, count);
        kernels.untangle(to, outGap, to, outGap, this.tables[0], scale / 2, fft.length, count, 0);
      } else {
        kernels.fill(work, 0, 2 * length);
        kernels.copyStrided(work, 2, x + done * xGap, 1, length);
        fft.run(-1, work, 2, 0, work, 2, 0, 1);
        kernels.scale(to, scale, work, length + 1);
        kernels.fill(to + 1, 0, 1);
      }
    }
  }

  /** The imaginary parts of the first mode, and of an even length's last, are ignored. */
  backward(out: Pointer, outGap: number, x: Pointer, xGap: number, lines: number, scale = 1): void {
    const { fft, work, length } = this;
    const { kernels } = this.space;
    for (let done = 0; done < lines; done += fft.rowBlock) {
      const to = out + done * outGap;
      const count = Math.min(fft.rowBlock, lines - done);
      if (work === 0) {
        kernels.untangle(to, outGap, x + done * xGap, xGap, this.tables[1], scale, fft.length, count, 1);
        fft.run(1, to, 2, outGap, to, 2, outGap, count);
      } else {
        kernels.mergePairs(work, work + 2 * length, 2, 0, x + done * xGap, work + 2 * length, 2, 0, this.modes, 1);
        fft.run(1, work, 2, 0, work, 2, 0, 1, scale);
        kernels.copyStrided(to, 1, work, 2, length);
      }
    }
  }
}
