import type { ResolvedRectangle } from "../../case/resolve.js";
import type { Pointer } from "../../runtime/memory.js";
import { type BlockShape, Influence, type InfluenceProblem } from "../../spectral/influence.js";
import { SCHEMES, sigmaCount } from "../../stepping/schemes.js";
import type { MacGrid } from "./grid.js";
import { FastHelmholtz } from "./helmholtz.js";
import type { StaggeredWalls } from "./walls.js";

/**
 * The Stokes problem of a step, after Daube, J. Comput. Phys. 103 (1992): (σ − ν∇²)ω = source, then ∇²u = −ω_y and
 * ∇²v = ω_x with the walls' velocity. On this grid ∇·u and curl u − ω are then conjugate harmonic functions, exactly,
 * so the wall vorticity that cancels either at the walls cancels both everywhere. The corners take no part.
 */
export class StaggeredStokes implements InfluenceProblem {
  readonly blocks: readonly BlockShape[];
  private readonly influence: Influence;
  private readonly vorticitySolver: FastHelmholtz;
  private readonly velocitySolvers: readonly FastHelmholtz[];
  private readonly continuity: boolean;
  private state: Pointer = 0;
  private source: Pointer = 0;

  constructor(
    private readonly grid: MacGrid,
    private readonly walls: StaggeredWalls,
    private readonly setup: ResolvedRectangle,
  ) {
    const unknowns = 2 * (grid.x.points + grid.y.points - 4);
    this.continuity = setup.wallCondition === "continuity";
    this.blocks = [{ unknowns, defects: unknowns + (this.continuity ? 1 : 0), rank: unknowns }];
    this.vorticitySolver = new FastHelmholtz(grid, "node", "node", setup.viscosity);
    this.velocitySolvers = [new FastHelmholtz(grid, "node", "odd"), new FastHelmholtz(grid, "odd", "node")];
    this.influence = new Influence(grid.heap, this, sigmaCount(SCHEMES[setup.time.scheme]));
  }

  /** Writes ω, u and v, one after the other. The walls must be at the new time. */
  solve(state: Pointer, sigma: number, source: Pointer): void {
    this.state = state;
    this.source = source;
    this.influence.solve(sigma);
  }

  respond(_block: number, sigma: number, driven: boolean, unknowns: Pointer, defects: Pointer): void {
    this.solveVorticity(sigma, driven, unknowns);
    this.solveVelocity(driven);
    if (defects === 0) return;
    const total = this.curlDefects(defects, driven);
    if (!this.continuity) return;
    this.divergenceDefects(defects);
    // The flux balance makes one cell redundant, and leaves a constant in curl u − ω. The circulation fixes it.
    this.grid.heap.f64[defects + this.blocks[0].unknowns] = total;
  }

  private solveVorticity(sigma: number, driven: boolean, unknowns: Pointer): void {
    const { grid, state } = this;
    const { kernels, f64 } = grid.heap;
    if (driven) kernels.copy(state, this.source, grid.size);
    else kernels.fill(state, 0, grid.size);
    let next = unknowns;
    for (const { node, sign, across, along } of this.walls.sides) {
      const weight = this.setup.viscosity / (across.spacing * across.spacing);
      const wall = state + node;
      f64[wall] = f64[wall + (along.points - 1) * along.stride] = 0;
      for (let k = 1, at = wall + along.stride; k < along.points - 1; k++, at += along.stride) {
        f64[at] = f64[next++];
        f64[at - sign * across.stride] += weight * f64[at];
      }
    }
    this.vorticitySolver.solve(state, sigma);
  }

  private solveVelocity(driven: boolean): void {
    const { grid, state } = this;
    const { size } = grid;
    const { f64 } = grid.heap;
    const velocity = state + size;
    grid.rotatedGradient(velocity, velocity + size, state);
    for (const { direction, node, cell, sign, across, along, faces, tangent } of this.walls.sides) {
      const weight = 1 / (across.spacing * across.spacing);
      for (let k = 0, at = velocity + direction * size + node; k < along.points - 1; k++, at += along.stride) {
        f64[at] = driven ? f64[faces + k] : 0;
        f64[at - sign * across.stride] += weight * f64[at];
      }
      if (!driven) continue;
      const beside = velocity + (1 - direction) * size + cell;
      for (let k = 1; k < along.points - 1; k++) f64[beside + k * along.stride] += 2 * weight * f64[tangent + k];
    }
    this.velocitySolvers[0].solve(velocity);
    this.velocitySolvers[1].solve(velocity + size);
  }

  /** curl u − ω at the wall nodes. Returns its sum. */
  private curlDefects(defects: Pointer, driven: boolean): number {
    const { state } = this;
    const { size, heap } = this.grid;
    const { f64 } = heap;
    let next = defects;
    let total = 0;
    for (const { direction, node, cell, sign, across, along, tangent } of this.walls.sides) {
      const crossing = state + (1 + direction) * size + node;
      const beside = state + (2 - direction) * size + cell;
      for (let k = 1, at = along.stride; k < along.points - 1; k++, at += along.stride) {
        const shear = (2 * sign * ((driven ? f64[tangent + k] : 0) - f64[beside + at])) / across.spacing;
        const turn = (f64[crossing + at] - f64[crossing + at - along.stride]) / along.spacing;
        f64[next] = (1 - 2 * direction) * (shear - turn) - f64[state + node + at];
        total += f64[next++];
      }
    }
    return total;
  }

  /** ∇·u in the ring of cells beside the walls. Each wall takes one of its two corner cells. */
  private divergenceDefects(defects: Pointer): void {
    const { x, y, size, heap } = this.grid;
    const { f64 } = heap;
    let next = defects;
    for (const { direction, cell, sign, along } of this.walls.sides) {
      const skipped = sign > 0 === (direction === 0) ? 0 : along.stride;
      for (let k = 0, u = this.state + size + cell + skipped; k < along.points - 2; k++, u += along.stride) {
        const v = u + size;
        f64[next++] = (f64[u + 1] - f64[u]) / x.spacing + (f64[v + y.stride] - f64[v]) / y.spacing;
      }
    }
  }
}
