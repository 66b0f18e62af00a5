import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { FACTOR, storeRoots, twistLines, writeFactor } from "./factors.js";
import { radicesOf, smoothLength } from "./lengths.js";
import { type LineFft, type Sign, Stockham } from "./stockham.js";

/** Bluestein (1970): with jk = (j² + k² − (k − j)²)/2, a transform of any length is a convolution with a chirp. */
class Bluestein implements LineFft {
  readonly block = 1;
  readonly rowBlock = 1;
  private readonly padded: LineFft;
  private readonly work: Pointer;
  /** For each sign, forward first: the chirp, and the transform of its conjugate. */
  private readonly tables: readonly (readonly [Pointer, Pointer])[];

  constructor(
    private readonly space: Workspace,
    readonly length: number,
  ) {
    const size = smoothLength(2 * length - 1);
    const work = space.allocate(2 * size);
    this.work = work;
    this.padded = createLineFft(space, size, 1);
    this.tables = [-1, 1].map((sign) => {
      const chirp = storeRoots(space, length, 2 * length, (k) => sign * k * k);
      const response = space.allocate(FACTOR * size);
      const { f64, kernels } = space;
      kernels.fill(work, 0, 2 * size);
      for (let k = 0; k < length; k++) f64[work + 2 * k] = 1;
      twistLines(kernels, work, 2, 0, work, 2, 0, chirp, length, 1);
      for (let k = 0; k < length; k++) f64[work + 2 * k + 1] *= -1;
      for (let part = 2; part < 4; part++)
        kernels.copyStrided(work + 2 * size - 4 + part, -2, work + part, 2, length - 1);
      this.padded.run(-1, work, 2, 0, work, 2, 0, 1, 1 / size);
      for (let k = 0; k < size; k++) writeFactor(f64, response + FACTOR * k, f64[work + 2 * k], f64[work + 2 * k + 1]);
      return [chirp, response];
    });
  }

  run(
    sign: Sign,
    out: Pointer,
    outStride: number,
    outGap: number,
    x: Pointer,
    xStride: number,
    xGap: number,
    lines: number,
    scale = 1,
  ): void {
    const { padded, work, length } = this;
    const { kernels } = this.space;
    const tables = this.tables[sign < 0 ? 0 : 1];
    for (let line = 0; line < lines; line++) {
      twistLines(kernels, work, 2, 0, x + line * xGap, xStride, 0, tables[0], length, 1);
      kernels.fill(work + 2 * length, 0, 2 * (padded.length - length));
      padded.run(-1, work, 2, 0, work, 2, 0, 1);
      twistLines(kernels, work, 2, 0, work, 2, 0, tables[1], padded.length, 1);
      padded.run(1, work, 2, 0, work, 2, 0, 1, scale);
      twistLines(kernels, out + line * outGap, outStride, 0, work, 2, 0, tables[0], length, 1);
    }
  }
}

/** Transforms of any length, in O(n log n). `mostLines` is the most that one call will take. */
export function createLineFft(space: Workspace, length: number, mostLines = Number.POSITIVE_INFINITY): LineFft {
  const radices = radicesOf(length);
  return radices ? new Stockham(space, length, radices, mostLines) : new Bluestein(space, length);
}
