import { BandedLu } from "../../linalg/banded-lu.js";
import { sinPi } from "../../runtime/elementary.js";
import { WhorlError } from "../../runtime/error.js";
import type { Pointer } from "../../runtime/memory.js";
import { createLineCosine } from "../../transforms/line-cosine.js";
import type { LineTransform } from "../../transforms/line-transform.js";
import type { MacGrid } from "./grid.js";

/**
 * The homogeneous condition at both ends of an axis. `"node"`: the unknowns are inner nodes, and the wall's is zero.
 * `"odd"` and `"even"`: they are centres, and the value or the slope vanishes on the wall, by reflection.
 */
export type Ends = "node" | "odd" | "even";

const REFLECTION: Record<Ends, number> = { node: 0, odd: 1, even: -1 };

/** Solves the five-point (σ − ν∇²)q = f by a sine or cosine transform in x and tridiagonal systems in y. */
export class FastHelmholtz {
  private readonly forward: LineTransform;
  private readonly backward: LineTransform;
  private readonly systems: BandedLu;
  /** Of −∂²/∂x². */
  private readonly eigenvalues: Float64Array;
  private readonly rows: number;
  private readonly first: number;
  private sigma = Number.NaN;

  constructor(
    private readonly grid: MacGrid,
    endsX: Ends,
    private readonly endsY: Ends,
    private readonly viscosity = 1,
  ) {
    const { heap, x, y } = grid;
    const columns = x.points - (endsX === "node" ? 2 : 1);
    const sine = endsX !== "even";
    this.rows = y.points - (endsY === "node" ? 2 : 1);
    this.first = (endsX === "node" ? 1 : 0) + (endsY === "node" ? y.stride : 0);
    this.forward = createLineCosine(heap, columns, endsX === "node" ? 1 : 2, sine, this.rows);
    this.backward = endsX === "node" ? this.forward : createLineCosine(heap, columns, 3, sine, this.rows);
    this.systems = new BandedLu(heap, this.rows, 1, 1, columns);
    this.eigenvalues = Float64Array.from({ length: columns }, (_, k) => {
      const wavenumber = (2 * sinPi((sine ? k + 1 : k) / (2 * (x.points - 1)))) / x.spacing;
      return wavenumber * wavenumber;
    });
  }

  /** In place, on the unknowns of a field: its other entries are neither read nor written. */
  solve(field: Pointer, sigma = 0): void {
    const { x, y } = this.grid;
    const at = field + this.first;
    if (sigma !== this.sigma) this.factor(sigma);
    this.forward.run(at, 1, y.stride, at, 1, y.stride, this.rows);
    this.systems.solve(at, y.stride, 1, 1);
    this.backward.run(at, 1, y.stride, at, 1, y.stride, this.rows, 0.5 / (x.points - 1));
  }

  private factor(sigma: number): void {
    const { systems, rows, eigenvalues, viscosity, endsY } = this;
    const coupling = viscosity / (this.grid.y.spacing * this.grid.y.spacing);
    this.sigma = Number.NaN;
    systems.clear();
    for (let mode = 0; mode < eigenvalues.length; mode++) {
      const shift = sigma + viscosity * eigenvalues[mode];
      for (let j = 0; j < rows; j++) {
        // The free constant of a Neumann problem is pinned in the first row.
        const pinned = j === 0 && shift === 0 && endsY === "even";
        const reflection = (j === 0 || j === rows - 1) && !pinned ? REFLECTION[endsY] : 0;
        systems.set(mode, j, j, shift + (2 + reflection) * coupling);
        if (j > 0) systems.set(mode, j, j - 1, -coupling);
        if (j < rows - 1) systems.set(mode, j, j + 1, -coupling);
      }
    }
    if (systems.factor()) throw new WhorlError("SINGULAR", `Expected a regular Helmholtz problem; got σ = ${sigma}.`);
    this.sigma = sigma;
  }
}
