import type { Pointer } from "../../runtime/memory.js";
import { Potential } from "./potential.js";
import type { Volume } from "./volume.js";
import type { DuctWalls } from "./walls.js";

/**
 * The pressure that belongs to a velocity: the p that makes u_t = N − ν∇×∇×u − ∇p solenoidal, given u_t through the
 * walls. It needs no earlier level.
 */
export class DuctPressure {
  readonly potential: Potential;
  private readonly work: Pointer;

  constructor(
    private readonly volume: Volume,
    private readonly walls: DuctWalls,
    private readonly viscosity: number,
  ) {
    this.potential = new Potential(volume, "extrapolated");
    this.work = volume.plane.allocate();
  }

  /** Writes p, up to a constant. `terms` is N, and `step` is a time over which the walls change little. */
  solve(out: Pointer, velocity: Pointer, terms: Pointer, time: number, step: number): void {
    const { volume, walls, work } = this;
    volume.heap.scoped(() => {
      const acceleration = volume.allocate(3);
      this.accelerate(acceleration, velocity, terms);
      walls.imposeNormal(acceleration, 0, 0, work);
      if (walls.flowVaries)
        walls.differentiate(time, step, (weight) => walls.imposeNormal(acceleration, 1, weight, work));
      for (let wave = 0; wave < volume.waves; wave++) this.potential.solve(volume.wave(out, wave), acceleration, wave);
    });
  }

  /** out = terms − ν∇×∇×velocity */
  private accelerate(out: Pointer, velocity: Pointer, terms: Pointer): void {
    const { volume, work } = this;
    const vorticity = volume.allocate(3);
    volume.heap.kernels.copy(out, terms, 3 * volume.size);
    volume.curl(vorticity, 0, 1, velocity, work);
    volume.curl(out, 1, -this.viscosity, vorticity, work);
  }
}
