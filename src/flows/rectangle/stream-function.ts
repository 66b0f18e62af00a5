import type { Pointer } from "../../runtime/memory.js";
import { type BlockShape, Influence, type InfluenceProblem } from "../../spectral/influence.js";
import { Advection } from "./advection.js";
import { type Method, type MethodContext, QUADRANTS, type Variable, wallNodeCount } from "./method.js";

/**
 * Vorticity and stream function, after Vanel, Peyret & Bontoux (1986), by collocation:
 * (σ − ν∇²)ω = r and ∇²ψ = −ω, with ψ and ∂ψ/∂n given on the walls.
 * The unknowns of a block are ω on the walls, and its defects are the slip there (eq. 3.1.5).
 */
export class StreamFunction implements Method, InfluenceProblem {
  readonly variables: readonly Variable[] = ["vorticity", "streamFunction"];
  readonly evolved = 1;
  readonly advection: Advection;
  readonly blocks: readonly BlockShape[];
  private readonly influence: Influence;
  private readonly line: Pointer;
  private state: Pointer = 0;
  private source: Pointer = 0;

  constructor(private readonly context: MethodContext) {
    const { plane, setup } = context;
    this.advection = new Advection(plane, setup.dealias === "pad" ? "padded" : "inner", setup.viscosity);
    // In each block, one pattern of ω on the sides cancels one on the bottom and top at every inner node.
    this.blocks = QUADRANTS.map((quadrant) => {
      const size = wallNodeCount(plane, quadrant);
      return { unknowns: size, defects: size, rank: size - 1 };
    });
    this.influence = new Influence(plane.heap, this, context.sigmas);
    this.line = plane.allocateLine();
  }

  explicit(out: Pointer, state: Pointer): void {
    this.advection.setStreamFunction(state + this.context.plane.size, this.context.walls.closed);
    this.advection.carry(out, state);
    this.context.force.addCurlTo(out);
  }

  solve(state: Pointer, sigma: number, source: Pointer): void {
    this.state = state;
    this.source = source;
    this.influence.solve(sigma);
  }

  respond(quadrant: number, sigma: number, driven: boolean, unknowns: Pointer, defects: Pointer): void {
    const { plane, walls, setup } = this.context;
    const { kernels } = plane.heap;
    const { line } = this;
    const omega = plane.part(this.state, quadrant);
    const psi = omega + plane.size;
    const drive = driven ? 1 : 0;

    plane.setWallsFromUnknowns(omega, quadrant, unknowns);
    plane.solveHelmholtz(
      omega,
      quadrant,
      sigma / setup.viscosity,
      drive / setup.viscosity,
      plane.part(this.source, quadrant),
    );
    plane.setWalls(psi, quadrant, driven ? walls.streamFunction : plane.zeroWalls);
    plane.solveHelmholtz(psi, quadrant, 0, 1, omega);

    for (let d = 0, at = defects; d < 2; d++) {
      const direction = plane.directions[d];
      if (defects === 0) {
        // The influence matrix leaves its null pattern in the wall vorticity; ψ does not have it.
        direction.laplacianAtWall(line, psi, quadrant);
        kernels.scale(line, -1, line, direction.wallLength);
        direction.writeWall(omega, line);
      } else {
        // ψ_x = −v on the sides, and ψ_y = u on the bottom and top.
        const tangential = plane.wallLine(walls.velocity[1 - d], direction, quadrant ^ direction.bit);
        direction.slopeAtWall(line, psi, quadrant);
        kernels.combine(at, 1, line, d === 0 ? drive : -drive, tangential, direction.wallCount(quadrant));
        at += direction.wallCount(quadrant);
      }
    }
  }
}
