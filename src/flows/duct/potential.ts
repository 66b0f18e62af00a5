import { Matrix, product } from "../../linalg/matrix.js";
import type { Heap } from "../../runtime/heap.js";
import type { Pointer } from "../../runtime/memory.js";
import { type AxisOperator, type ChebyshevAxis, diagonalizeInner, storeOperator } from "../../spectral/axis.js";
import { innerExtensionMatrix } from "../../spectral/chebyshev.js";
import { byParity, foldMatrix } from "../../spectral/folding.js";
import { type Diagonalized, SeparableSolver } from "../../spectral/separable.js";
import { partner, type Volume } from "./volume.js";

/** How a potential's wall values follow from its inner ones: it has no normal slope, or its degree is N − 2. */
type Closure = "neumann" | "extrapolated";

interface PotentialAxis extends Diagonalized {
  into: AxisOperator;
  back: AxisOperator;
}

function potentialAxis(heap: Heap, axis: ChebyshevAxis, closure: Closure): PotentialAxis {
  const { points, inner } = axis;
  const first = foldMatrix(axis.nodalDerivative, true);
  const extension =
    closure === "extrapolated"
      ? foldMatrix(innerExtensionMatrix(points), false)
      : byParity((parity) =>
          Matrix.from(inner + 1, inner + 1, (i, j) => {
            if (j === inner) return 0;
            return i === inner ? -first[parity].get(inner, j) / first[parity].get(inner, inner) : Number(i === j);
          }),
        );
  const basis = byParity((parity) => {
    const slope = product(heap, first[parity], extension[parity]);
    slope.row(inner).fill(0);
    return diagonalizeInner(heap, product(heap, first[1 - parity], slope), axis.used[parity]);
  });
  // The constant, which has no gradient.
  basis[0].values[0] = 0;
  const extended = byParity((parity) => product(heap, extension[parity], basis[parity].vectors));
  return {
    inner,
    into: storeOperator(heap, axis.fromModes([basis[0].inverse, basis[1].inverse]), false),
    back: storeOperator(heap, axis.intoModes(extended, false), false),
    spectrum: byParity((parity) => heap.store([...basis[parity].values, ...new Float64Array(inner)])),
  };
}

/** Finds the φ whose gradient, taken from a vector but for its flow through the walls, leaves no divergence inside. */
export class Potential {
  private readonly x: PotentialAxis;
  private readonly y: PotentialAxis;
  private readonly poisson: SeparableSolver;
  private readonly slope: Pointer;

  constructor(
    private readonly volume: Volume,
    closure: Closure,
  ) {
    const { heap, plane } = volume;
    this.x = potentialAxis(heap, plane.x, closure);
    this.y = plane.y === plane.x ? this.x : potentialAxis(heap, plane.y, closure);
    this.poisson = new SeparableSolver(heap, this.x, this.y, plane.stride, volume.highest + 1);
    this.slope = plane.allocate();
  }

  /** Writes one wave of φ. The mean wave is known up to a constant. */
  solve(out: Pointer, vector: Pointer, wave: number): void {
    const { volume, x, y } = this;
    const { plane } = volume;
    const k = volume.wavenumber(wave);
    volume.divergence(out, vector, wave);
    plane.transform(out, out, x.into, y.into);
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const part = plane.part(out, quadrant);
      plane.setWalls(part, quadrant, plane.zeroWalls);
      this.poisson.solve(part, quadrant, k * k, -1, part);
    }
    if (wave === 0) volume.heap.f64[out] = 0;
    plane.transform(out, out, x.back, y.back);
  }

  /** Takes the gradient of one wave of a potential from a vector, at every node. */
  subtractGradient(vector: Pointer, potential: Pointer, wave: number): void {
    const { volume, slope } = this;
    const { plane } = volume;
    const { kernels } = volume.heap;
    for (let d = 0; d < 2; d++) {
      const component = volume.wave(vector + d * volume.size, wave);
      plane.differentiate(slope, potential, plane.directions[d]);
      kernels.combine(component, 1, component, -1, slope, plane.size);
    }
    const axial = volume.wave(vector + 2 * volume.size, partner(wave));
    kernels.combine(axial, 1, axial, volume.wavenumber(wave), potential, plane.size);
  }
}
