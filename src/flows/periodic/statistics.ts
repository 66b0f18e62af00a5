import type { Pointer } from "../../runtime/memory.js";
import type { Instant } from "../model.js";
import type { Diagnostics } from "../types.js";
import type { PeriodicBox } from "./box.js";
import type { PeriodicSystem } from "./system.js";

/** Means and spectra of a periodic flow. */
export class Statistics {
  constructor(
    private readonly box: PeriodicBox,
    readonly system: PeriodicSystem,
  ) {}

  /** Consecutive components, in the caller's heap scope. It also brings the wavenumbers to the state, unless that is a difference. */
  velocity(state: Pointer, whole = true): Pointer {
    const { box } = this;
    if (whole) box.wavenumbers.stretch(state + box.stretchesAt);
    if (!box.flat) return state;
    const velocity = box.allocate(2);
    box.velocityOf(velocity, state);
    return velocity;
  }

  /** The domain mean of the product of two fields. */
  mean(a: Pointer, b: Pointer): number {
    const { heap, size, counts } = this.box;
    let once = 0;
    for (let at = 0; at < size; at += 2 * counts[0]) once += heap.kernels.dot(a + at, b + at, 2);
    return 2 * heap.kernels.dot(a, b, size) - once;
  }

  diagnostics(
    { state }: Instant,
    synthesize: (modes: Pointer) => Float64Array,
  ): Omit<Diagnostics, "cfl" | "spectralTail"> {
    const { box } = this;
    const { heap, size, setup } = box;
    return heap.scoped(() => {
      const velocity = this.velocity(state);
      const work = box.allocate();
      const kineticEnergy =
        setup.axes.reduce((sum, _, i) => sum + this.mean(velocity + i * size, velocity + i * size), 0) / 2;
      const enstrophy = (box.flat ? [2] : [0, 1, 2]).reduce((sum, i) => {
        box.curl(work, velocity, i);
        return sum + this.mean(work, work) / 2;
      }, 0);
      for (let i = 0; i < setup.axes.length; i++) box.wavenumbers.differentiate(work, velocity + i * size, i, 1, i > 0);
      const maxDivergence = synthesize(work).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      return { kineticEnergy, enstrophy, dissipation: 2 * setup.viscosity * enstrophy, maxDivergence };
    });
  }

  /** The largest mode in the outer tenth of those that are kept, relative to the largest of all. */
  tail(state: Pointer): number {
    const { box } = this;
    const { heap, size, highest } = box;
    return heap.scoped(() => {
      const velocity = this.velocity(state);
      const first = highest.map((k) => Math.max(2, k - Math.floor(k / 10)));
      const { f64 } = heap;
      let tail = 0;
      box.forEach((mode, _, i, j, l) => {
        if (i < first[0] && Math.abs(j) < first[1] && Math.abs(l) < first[2]) return;
        for (let k = 0; k < 2 * box.setup.axes.length; k++)
          tail = Math.max(tail, Math.abs(f64[velocity + (k >> 1) * size + 2 * mode + (k & 1)]));
      });
      return tail === 0 ? 0 : tail / heap.kernels.largest(velocity, box.setup.axes.length * size);
    });
  }
}
