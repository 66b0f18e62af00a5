import type { ResolvedPeriodic } from "../../case/periodic.js";
import { cosPi, sinPi } from "../../runtime/elementary.js";
import { CONJUGATE } from "../../runtime/js/spectrum.js";
import type { Pointer } from "../../runtime/memory.js";
import { uniform } from "../../runtime/random.js";
import { GridProducts } from "../../spectral/grid-products.js";
import type { ModeBox } from "../../spectral/mode-box.js";
import { FACTOR, writeFactor } from "../../transforms/factors.js";
import { ImplicitConvolution } from "../../transforms/implicit-convolution.js";
import type { Form, Term } from "./forms.js";
import type { Wavenumbers } from "./wavenumbers.js";

export type Dealiasing = Pick<ResolvedPeriodic, "dealias" | "phaseShift" | "seed">;

/** The highest wavenumber that is kept on an axis. ⌊n/3⌋ would alias when 3 divides n, and a Nyquist mode has no slope. */
export function highestMode(points: number, dealias: Dealiasing["dealias"]): number {
  if (dealias === "phase-shift") return Math.ceil((Math.SQRT2 * points) / 3) - 1;
  return Math.floor((points - 1) / (dealias === "truncate" ? 3 : 2));
}

/** One form of the nonlinear term, with one way to remove its aliases. */
export class Nonlinear {
  /** The largest magnitude on the grid of each field that sets the step. */
  readonly peaks: Float64Array;
  readonly products: GridProducts | ImplicitConvolution;
  private readonly phases: Pointer;
  private readonly work: Pointer;

  /** Phase shifts leave the modes outside the sphere |k| < √2·n/3 aliased: the caller drops those. */
  constructor(
    private readonly box: ModeBox,
    private readonly wavenumbers: Wavenumbers,
    private readonly form: Form,
    private readonly dealiasing: Dealiasing,
    watched: number,
  ) {
    const { heap, highest } = box;
    const ranges = highest.slice(0, highest[2] > 0 ? 3 : 2).map((k) => ({ m: k + 1, centred: true, nyquist: false }));
    this.peaks = new Float64Array(watched);
    this.products =
      dealiasing.dealias === "pad"
        ? new ImplicitConvolution(heap, ranges.toReversed(), form.multiplier, this.peaks)
        : new GridProducts(box, form.multiplier, this.peaks);
    this.phases = heap.allocate(FACTOR * box.tableLength);
    this.work = form.results.flat().some(({ axes }) => axes.length > 1) ? heap.allocate(box.size) : 0;
  }

  /** Writes consecutive fields. `evaluation` counts the evaluations of a run, and pairs the random shifts. */
  evaluate(out: Pointer, fields: readonly Pointer[], evaluation: number): void {
    const { dealias, phaseShift, seed } = this.dealiasing;
    const shifted = dealias === "phase-shift";
    this.peaks.fill(0);
    // The two middle stages of rk4 make a pair, and its last makes one with the next step's first.
    if (shifted && phaseShift === "random") this.setShift(seed, Math.floor((evaluation + 1) / 2), evaluation % 2);
    this.pass(out, fields, shifted && phaseShift === "random", false);
    if (!shifted || phaseShift === "random") return;
    this.setShift(seed, -1, 1);
    this.pass(out, fields, true, true);
    this.box.heap.kernels.scale(out, 0.5, out, this.form.results.length * this.box.size);
  }

  /** By a random part of a cell for the given pair, or by none if that is −1, plus `halves` half cells. */
  private setShift(seed: number, pair: number, halves: number): void {
    const { heap, counts, highest, points } = this.box;
    for (let axis = 0, at = this.phases; axis < 3; axis++) {
      const cells = (pair < 0 ? 0 : uniform(seed, pair, axis)) + halves / 2;
      for (let i = 0; i < counts[axis]; i++, at += FACTOR) {
        const angle = (2 * cells * (axis === 0 ? i : i - highest[axis])) / points[axis];
        writeFactor(heap.f64, at, cosPi(angle), sinPi(angle));
      }
    }
  }

  /** Multiplies by the phases, or by their conjugates as conj(w·conj x). */
  private shift(count: number, back: boolean): void {
    const { box, phases } = this;
    for (let i = 0; i < count; i++) {
      const array = this.products.arrays[i];
      for (let axis = 0; axis < 3; axis++) box.twist(array, array, phases, axis, back && axis === 0 ? CONJUGATE : 0);
      if (back) box.heap.kernels.twist(array, 2, 0, array, 2, 0, phases, 0, 0, box.count, 1, CONJUGATE);
    }
  }

  private pass(out: Pointer, fields: readonly Pointer[], shifted: boolean, accumulate: boolean): void {
    const { inputs, multiplier, results } = this.form;
    const { arrays } = this.products;
    for (let i = 0; i < inputs.length; i++) this.sum(arrays[i], inputs[i], fields, false);
    if (shifted) this.shift(inputs.length, false);
    this.products.convolve();
    if (shifted) this.shift(multiplier.length, true);
    for (let i = 0; i < results.length; i++) this.sum(out + i * this.box.size, results[i], arrays, accumulate);
  }

  private sum(out: Pointer, terms: readonly Term[], arrays: readonly Pointer[], accumulate: boolean): void {
    const { wavenumbers, work } = this;
    const { heap, size } = this.box;
    for (let i = 0; i < terms.length; i++) {
      const { array, axes, sign } = terms[i];
      const add = accumulate || i > 0;
      if (axes.length > 1) wavenumbers.differentiate(work, arrays[array], axes[1]);
      if (axes.length > 0) wavenumbers.differentiate(out, axes.length > 1 ? work : arrays[array], axes[0], sign, add);
      else if (add) heap.kernels.combine(out, 1, out, sign, arrays[array], size);
      else heap.kernels.scale(out, sign, arrays[array], size);
    }
  }
}
