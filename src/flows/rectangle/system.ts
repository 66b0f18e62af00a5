import type { Pointer } from "../../runtime/memory.js";
import type { System } from "../../stepping/system.js";
import { widestSpacing } from "./advection.js";
import type { Method, MethodContext } from "./method.js";

/** A method as the time schemes see it, with walls and force kept up to time. */
export class RectangleSystem implements System {
  readonly size: number;
  readonly evolved: number;
  readonly unsteady: boolean;
  private readonly spacing: number;
  /** A hundredth of the time in which the slowest mode of the heat equation decays by e. */
  private readonly viscousStep: number;

  constructor(
    private readonly context: MethodContext,
    private readonly method: Method,
  ) {
    const { plane, walls, force, setup } = context;
    const { x, y } = plane;
    this.size = method.variables.length * plane.size;
    this.evolved = method.evolved * plane.size;
    this.unsteady = walls.variesInTime || force.variesInTime;
    this.spacing = Math.max(widestSpacing(x), widestSpacing(y));
    const wavenumberSquared = Math.PI * Math.PI * (1 / (x.length * x.length) + 1 / (y.length * y.length));
    this.viscousStep = 0.01 / (setup.viscosity * wavenumberSquared);
  }

  explicit(out: Pointer, state: Pointer, time: number): void {
    this.context.walls.update(time);
    this.context.force.update(time);
    this.method.explicit(out, state);
  }

  solve(state: Pointer, sigma: number, source: Pointer, time: number): void {
    this.context.walls.update(time);
    this.method.solve(state, sigma, source);
  }

  /** The walls count too: they are about to drag the fluid to their speed. */
  rate(): number {
    return Math.max(this.method.advection.rate(), this.context.walls.speed / this.spacing);
  }

  /** Viscous transients much shorter than `time` have died. A force moves fluid at rest by half a cell in √(Δ/f). */
  longestStep(time: number): number {
    return Math.min(Math.max(this.viscousStep, time / 200), Math.sqrt(this.spacing / this.context.force.magnitude));
  }
}
