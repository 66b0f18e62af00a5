import type { Workspace } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { createLineFft } from "./line-fft.js";
import { RealFft } from "./real-fft.js";
import type { LineFft, Sign } from "./stockham.js";

export function countOf(shape: readonly number[]): number {
  return shape.reduce((count, length) => count * length, 1);
}

/** Unnormalised transforms over every axis of `batch` row-major arrays. Each slice is finished while it is in cache. */
export class GridFft {
  /** Doubles in a row of modes. */
  readonly modeGap: number;
  private readonly rows: LineFft | RealFft;
  private readonly columns: readonly LineFft[];
  /** Rows in one array, in one slice of it, and so on down to 1. */
  private readonly rowCounts: readonly number[];

  /** `valueGap` is the doubles in a row of values. With that of a row of modes, real transforms can work in place. */
  constructor(
    space: Workspace,
    private readonly shape: readonly number[],
    real: boolean,
    private readonly batch: number,
    private readonly valueGap: number,
  ) {
    const length = shape[shape.length - 1];
    this.rowCounts = shape.map((_, axis) => countOf(shape.slice(axis, -1)));
    const lines = batch * this.rowCounts[0];
    this.rows = real ? new RealFft(space, length, lines) : createLineFft(space, length, lines);
    this.modeGap = this.rows instanceof RealFft ? 2 * this.rows.modes : 2 * length;
    this.columns = shape
      .slice(0, -1)
      .map((size, axis) => createLineFft(space, size, (this.rowCounts[axis + 1] * this.modeGap) / 2));
  }

  forward(modes: Pointer, values: Pointer): void {
    this.walk(-1, 0, this.batch, modes, values, 1);
  }

  /** A real transform in two or more dimensions overwrites its modes. */
  backward(values: Pointer, modes: Pointer, scale = 1): void {
    this.walk(1, 0, this.batch, values, modes, scale);
  }

  private walk(sign: Sign, axis: number, slices: number, out: Pointer, x: Pointer, scale: number): void {
    const { rows, modeGap, valueGap } = this;
    const outGap = sign < 0 ? modeGap : valueGap;
    const xGap = sign < 0 ? valueGap : modeGap;
    if (axis === this.columns.length) {
      if (!(rows instanceof RealFft)) rows.run(sign, out, 2, outGap, x, 2, xGap, slices, scale);
      else if (sign < 0) rows.forward(out, outGap, x, xGap, slices, scale);
      else rows.backward(out, outGap, x, xGap, slices, scale);
      return;
    }
    const stride = this.rowCounts[axis + 1] * modeGap;
    const columnsFirst = sign > 0 && rows instanceof RealFft;
    for (let slice = 0; slice < slices; slice++) {
      const to = out + slice * this.rowCounts[axis] * outGap;
      const from = x + slice * this.rowCounts[axis] * xGap;
      if (columnsFirst) this.columns[axis].run(sign, from, stride, 2, from, stride, 2, stride / 2);
      this.walk(sign, axis + 1, this.shape[axis], to, from, scale);
      if (!columnsFirst) this.columns[axis].run(sign, to, stride, 2, to, stride, 2, stride / 2);
    }
  }
}
