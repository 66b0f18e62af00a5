import type { Pointer } from "../../runtime/memory.js";
import { chebyshevNodes } from "../../spectral/chebyshev.js";
import type { Direction } from "../../spectral/direction.js";
import { nodeOfSlot } from "../../spectral/folding.js";
import { type Plane, slotCoordinate, type WallValues } from "../../spectral/plane.js";
import type { ProductGrid } from "../../spectral/product-grid.js";
import { type CornerField, cornerFlow, FLIPS } from "./corner-flow.js";

/** Expressions such as sin(pi) leave jumps of this size, relative to the walls' speed, where they mean none. */
const ROUNDING_JUMP = 1e-12;

/** −1 where a field with these flips changes sign in a mirror image. */
const signOf = (flips: number, image: number): number => ((flips & image) % 3 === 0 ? 1 : -1);

/** One field of the singular flow in linear memory, as the sum of two shapes whose four parts are scaled separately. */
export class CornerLayer {
  private readonly shapes: Pointer;
  private filled = false;

  /** `fill` writes the parity parts of the upper right corner's flow for one component. It runs on first use. */
  constructor(
    private readonly corners: Corners,
    private readonly name: CornerField,
    private readonly partSize: number,
    private readonly fill: (shape: Pointer, component: number) => void,
  ) {
    this.shapes = corners.plane.heap.allocate(8 * partSize);
  }

  /** out = x + factor·layer */
  add(out: Pointer, x: Pointer, factor: number): void {
    const { shapes, partSize, corners } = this;
    const { kernels, f64 } = corners.plane.heap;
    if (!this.filled)
      for (let component = 0; component < 2; component++) this.fill(shapes + 4 * component * partSize, component);
    this.filled = true;
    for (let quadrant = 0, at = 0; quadrant < 4; quadrant++, at += partSize) {
      const weights = corners.weights + 2 * (quadrant ^ FLIPS[this.name]);
      const first = factor * f64[weights];
      const second = factor * f64[weights + 1];
      if (second === 0) kernels.combine(out + at, 1, x + at, first, shapes + at, partSize);
      else
        kernels.combineFour(
          out + at,
          1,
          x + at,
          first,
          shapes + at,
          second,
          shapes + 4 * partSize + at,
          0,
          x + at,
          partSize,
        );
    }
  }
}

/**
 * The singular part of a flow whose wall velocity jumps at corners: a Stokes flow for each, known in closed form.
 * A method solves for the remainder, which has continuous wall data. The four are mirror images of one.
 */
export class Corners {
  /** Whether any corner jumps at present. */
  active = false;
  /** The strengths of u and v for each quadrant of ψ. */
  readonly weights: Pointer;
  /** The same for each corner, in its own mirrored frame. */
  private readonly strengths: Pointer;
  /** For each component of the jump, u and v on the walls. */
  private readonly traces: readonly (readonly WallValues[])[];

  /** `possible` marks the corners, in the order of mirror images, that may jump. */
  constructor(
    readonly plane: Plane,
    private readonly possible: readonly boolean[],
  ) {
    this.strengths = plane.heap.allocate(8);
    this.weights = plane.heap.allocate(8);
    this.traces = [0, 1].map((component) => (["u", "v"] as const).map((name) => this.trace(name, component)));
  }

  /** Measures the jumps of wall velocities at the nodes, as mirror images, and takes the singular flow from them. */
  subtractFrom(nodal: readonly WallValues[], speed: number): void {
    const { plane, strengths } = this;
    const { kernels, f64 } = plane.heap;
    const side = plane.directions[0];
    const top = plane.directions[1];
    this.active = false;
    for (let k = 0; k < 8; k++) {
      const image = k >> 1;
      const values = nodal[k & 1];
      const jump =
        f64[plane.wallLine(values, top, image) + top.across.inner] -
        f64[plane.wallLine(values, side, image) + side.across.inner];
      const counts = this.possible[image] && Math.abs(jump) > ROUNDING_JUMP * speed;
      f64[strengths + k] = counts ? signOf(k & 1 ? FLIPS.v : FLIPS.u, image) * jump : 0;
      this.active ||= counts;
    }
    kernels.mirror(this.weights, strengths, 1, 2);
    for (let k = 0; k < 8; k++) {
      for (let line = 0; line < 16 && f64[strengths + k] !== 0; line++) {
        const direction = plane.directions[line & 1];
        const component = (line >> 1) & 1;
        const out = plane.wallLine(nodal[component], direction, line >> 2);
        const trace = plane.wallLine(this.traces[k & 1][component], direction, (line >> 2) ^ (k >> 1));
        kernels.combine(
          out,
          1,
          out,
          -signOf(component ? FLIPS.v : FLIPS.u, k >> 1) * f64[strengths + k],
          trace,
          direction.wallLength,
        );
      }
    }
  }

  /** The field at any point of the domain, as a function that later changes of the walls leave alone. */
  evaluator(name: CornerField): (x: number, y: number) => number {
    const strengths = this.plane.heap.read(this.strengths, 8);
    const [[left, right], [bottom, top]] = [this.plane.x.interval, this.plane.y.interval];
    return (x, y) =>
      strengths.reduce((sum, strength, k) => {
        if (strength === 0) return sum;
        const value = cornerFlow(name, k & 1, k & 2 ? x - left : right - x, k & 4 ? y - bottom : top - y);
        return sum + signOf(FLIPS[name], k >> 1) * strength * value;
      }, 0);
  }

  /** The modes of the field's values at the nodes. */
  inModes(name: CornerField): CornerLayer {
    const { plane } = this;
    return new CornerLayer(this, name, plane.partSize, (shape, component) => {
      this.tabulate(shape, name, component, plane.x.points, plane.y.points, plane.y.inner + 1, plane.stride);
      plane.analyze(shape);
    });
  }

  /** The field where products are formed. */
  onGrid(name: CornerField, grid: ProductGrid): CornerLayer {
    return new CornerLayer(this, name, grid.partSize, (shape, component) => {
      this.tabulate(shape, name, component, grid.x.points, grid.y.points, grid.rows, grid.stride);
      this.plane.heap.kernels.mirror(shape, shape, 0.25, grid.partSize);
    });
  }

  private tabulate(
    out: Pointer,
    name: CornerField,
    component: number,
    xPoints: number,
    yPoints: number,
    rows: number,
    stride: number,
  ): void {
    const { x, y, heap } = this.plane;
    const [xs, ys] = [chebyshevNodes(xPoints, [0, x.length]), chebyshevNodes(yPoints, [0, y.length])];
    const distance = (nodes: Float64Array, slot: number, mirrored: number): number => {
      const node = nodeOfSlot(nodes.length, slot);
      return nodes[mirrored ? node : nodes.length - 1 - node];
    };
    for (let image = 0, at = out; image < 4; image++) {
      for (let j = 0; j < rows; j++) {
        for (let i = 0; i < stride; i++)
          heap.f64[at++] = cornerFlow(name, component, distance(xs, i, image & 1), distance(ys, j, image >> 1));
      }
    }
  }

  private trace(name: CornerField, component: number): WallValues {
    const { plane } = this;
    const values = plane.allocateWalls();
    const fill = (direction: Direction, image: number): void => {
      const { index, axis, across } = direction;
      const normal = direction.parity(image) * axis.length;
      for (let slot = 0; slot < direction.wallLength; slot++) {
        const along = across.interval[1] - slotCoordinate(across, slot, direction.parityAcross(image));
        const value =
          index === 0 ? cornerFlow(name, component, normal, along) : cornerFlow(name, component, along, normal, true);
        plane.heap.f64[plane.wallLine(values, direction, image) + slot] = value;
      }
    };
    for (const direction of plane.directions) for (let image = 0; image < 4; image++) fill(direction, image);
    return values;
  }
}
