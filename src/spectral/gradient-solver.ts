import { product } from "../linalg/matrix.js";
import type { Heap } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { type AxisOperator, type ChebyshevAxis, diagonalizeInner, storeOperator } from "./axis.js";
import { innerDerivativeMatrix, innerExtensionMatrix } from "./chebyshev.js";
import { byParity, foldMatrix } from "./folding.js";
import type { Plane } from "./plane.js";
import { type Diagonalized, SeparableSolver } from "./separable.js";

interface GradientAxis extends Diagonalized {
  into: AxisOperator;
  back: AxisOperator;
}

function gradientAxis(heap: Heap, axis: ChebyshevAxis): GradientAxis {
  const { points, inner } = axis;
  const operator = foldMatrix(product(heap, axis.nodalDerivative, innerDerivativeMatrix(points, axis.length)), false);
  const basis = byParity((parity) => diagonalizeInner(heap, operator[parity], axis.used[parity]));
  // The constant, which has no gradient.
  basis[0].values[0] = 0;
  const extension = foldMatrix(innerExtensionMatrix(points), false);
  const extended = byParity((parity) => product(heap, extension[parity], basis[parity].vectors));
  return {
    inner,
    into: storeOperator(heap, axis.fromModes([basis[0].inverse, basis[1].inverse]), false),
    back: storeOperator(heap, axis.intoModes(extended, false), false),
    spectrum: byParity((parity) => heap.store([...basis[parity].values, ...new Float64Array(inner)])),
  };
}

/**
 * Finds the gradient part of a vector field: the p of degree N − 2 such that taking ∇p from the field at the inner
 * nodes, and leaving its wall values alone, leaves no divergence at the inner nodes. Such a p needs no wall
 * condition, and has no spurious modes.
 */
export class GradientSolver {
  private readonly x: GradientAxis;
  private readonly y: GradientAxis;
  private readonly poisson: SeparableSolver;

  constructor(private readonly plane: Plane) {
    this.x = gradientAxis(plane.heap, plane.x);
    this.y = plane.y === plane.x ? this.x : gradientAxis(plane.heap, plane.y);
    this.poisson = new SeparableSolver(plane.heap, this.x, this.y, plane.stride, 1);
  }

  /** Writes p, up to a constant. */
  solve(out: Pointer, u: Pointer, v: Pointer): void {
    const { plane, x, y } = this;
    plane.divergence(out, u, v);
    plane.transform(out, out, x.into, y.into);
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const part = plane.part(out, quadrant);
      this.poisson.solve(part, quadrant, 0, -1, part);
    }
    plane.heap.f64[out] = 0;
    plane.transform(out, out, x.back, y.back);
  }
}
