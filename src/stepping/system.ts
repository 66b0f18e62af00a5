import type { Pointer } from "../runtime/memory.js";

/** What a time scheme needs of an equation q′ = ν∇²q + N(q, t) with constraints and walls. */
export interface System {
  /** Doubles in a state. */
  readonly size: number;
  /** The leading doubles of a state, which are q. The rest are derived from them by `solve`. */
  readonly evolved: number;
  /** Whether walls or forces may change with time. */
  readonly unsteady: boolean;
  /** Writes N, which has `evolved` values. */
  explicit(out: Pointer, state: Pointer, time: number): void;
  /**
   * Writes the state with (σ − ν∇²)q = source that meets the constraints, and the wall conditions at `time`.
   * `previous` is the level or stage before, for whatever a method lags. It may be `state` itself.
   */
  solve(state: Pointer, sigma: number, source: Pointer, time: number, previous: Pointer): void;
  /** The CFL number per unit time step, of the state last given to `explicit`. */
  rate(): number;
  /** The longest step that follows the physics when advection sets no limit. */
  longestStep(time: number): number;
}
