import { bindQuantity } from "../../case/bind.js";
import { WhorlError } from "../../runtime/error.js";
import type { Pointer } from "../../runtime/memory.js";
import type { PeriodicBox } from "./box.js";

/** Gauss–Legendre nodes and weights on [0, 1]. */
export const GAUSS_NODES: readonly number[] = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
export const GAUSS_WEIGHTS: readonly number[] = [5 / 18, 8 / 18, 5 / 18];

/** The mean flow U_i = a_i(t)·x_i, with which the grid moves (Rogallo 1977). */
export class Strain {
  readonly variesInTime: boolean;
  /** The three rates, as last evaluated. */
  readonly rates: Pointer;
  private readonly samplers: readonly ((time: number, out: Pointer) => void)[];

  constructor(private readonly box: PeriodicBox) {
    const quantities = Object.values(box.setup.strain ?? {});
    this.variesInTime = quantities.some(({ variesInTime }) => variesInTime);
    this.rates = box.heap.allocate(3);
    this.samplers = quantities.map((quantity) => bindQuantity(box.heap, quantity, {}, 1));
    this.update(0);
  }

  get largest(): number {
    return this.box.heap.kernels.largest(this.rates, 3);
  }

  update(time: number): void {
    const { rates } = this;
    for (let axis = 0; axis < 3; axis++) this.samplers[axis](time, rates + axis);
    const { f64 } = this.box.heap;
    const trace = f64[rates] + f64[rates + 1] + f64[rates + 2];
    if (Math.abs(trace) <= 1e-9 * this.largest + 1e-14) return;
    throw new WhorlError("INVALID_CASE", `expected rates that sum to 0; got ${trace} at t = ${time}.`, {
      key: "strain",
    });
  }

  /** Adds factor·a_i·u_i to each component. */
  add(out: Pointer, velocity: Pointer, factor: number): void {
    const { heap, size } = this.box;
    for (let i = 0, at = 0; i < 3; i++, at += size)
      heap.kernels.combine(out + at, 1, out + at, factor * heap.f64[this.rates + i], velocity + at, size);
  }

  /** The logarithms of the stretches a `span` later. */
  advance(out: Pointer, logarithms: Pointer, time: number, span: number): void {
    const { kernels } = this.box.heap;
    kernels.copy(out, logarithms, 3);
    for (let i = 0; i < 3; i++) {
      this.update(time + GAUSS_NODES[i] * span);
      kernels.combine(out, 1, out, GAUSS_WEIGHTS[i] * span, this.rates, 3);
    }
  }
}
