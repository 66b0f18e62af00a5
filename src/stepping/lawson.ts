import type { Kernels } from "../runtime/kernels.js";
import type { Pointer } from "../runtime/memory.js";
import type { IntegratingFactor, System } from "./system.js";

/**
 * The classical Runge–Kutta scheme under an integrating factor that restarts every step (Rogallo 1977). With E₁ and E₂
 * the exact linear evolution over the two halves, q = E₂(E₁(q₀ + Δt/6·N₀) + Δt/3·(N₁ + N₂)) + Δt/6·N₃.
 * `work` is three arrays of `evolved` values.
 */
export function lawsonStep(
  kernels: Kernels,
  system: System,
  out: Pointer,
  start: Pointer,
  first: Pointer,
  work: readonly Pointer[],
  time: number,
  size: number,
  end: number,
): void {
  const factor = system.integratingFactor as IntegratingFactor;
  const { evolved } = system;
  const term = work[0];
  const total = work[1];
  const halfway = work[2];
  factor.prepare(start, time, size);
  factor.propagate(halfway, start, 0);
  factor.propagate(total, first, 0);
  kernels.combine(out, 1, halfway, size / 2, total, evolved);
  kernels.combine(total, 1, halfway, size / 6, total, evolved);
  factor.constrain(out, start);
  for (let stage = 1; stage < 3; stage++) {
    system.explicit(term, out, time + size / 2);
    kernels.combine(total, 1, total, size / 3, term, evolved);
    kernels.combine(out, 1, halfway, (stage * size) / 2, term, evolved);
    if (stage === 2) factor.propagate(out, out, 1);
    factor.constrain(out, out);
  }
  system.explicit(term, out, end);
  factor.propagate(total, total, 1);
  kernels.combine(out, 1, total, size / 6, term, evolved);
  factor.constrain(out, out);
}
