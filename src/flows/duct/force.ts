import { bindQuantity } from "../../case/bind.js";
import { DUCT_AXES, DUCT_COMPONENTS, type ResolvedDuct } from "../../case/duct.js";
import type { Quantity } from "../../case/quantity.js";
import type { Pointer } from "../../runtime/memory.js";
import type { Volume } from "./volume.js";

/** The body force and buoyancy. */
export class DuctForce {
  readonly variesInTime: boolean;
  /** The sum of the magnitudes of the buoyancy's components. */
  readonly lift: number;
  private readonly buoyancy: readonly number[];
  /** 0 for a component that vanishes. */
  private readonly fields: readonly Pointer[];
  private readonly magnitudes: number[] = [0, 0, 0];
  private readonly samplers: ((time: number) => void)[] = [];
  private time = Number.NaN;

  constructor(
    private readonly volume: Volume,
    { force, temperature }: ResolvedDuct,
  ) {
    this.buoyancy = DUCT_AXES.map((axis) => temperature?.buoyancy[axis] ?? 0);
    this.lift = this.buoyancy.reduce((sum, component) => sum + Math.abs(component), 0);
    this.fields = DUCT_COMPONENTS.map((name, d) => {
      const quantity = force[name];
      if (quantity.constant === 0) return 0;
      const field = volume.allocate();
      if (quantity.variesInTime) this.samplers.push(this.sampler(quantity, field, d));
      else volume.heap.scoped(() => this.sampler(quantity, field, d)(0));
      return field;
    });
    this.variesInTime = this.samplers.length > 0;
  }

  /** The largest component of the body force, when it was last added. */
  get magnitude(): number {
    return Math.max(...this.magnitudes);
  }

  addTo(out: Pointer, temperature: Pointer, time: number): void {
    const { heap, size } = this.volume;
    if (time !== this.time) {
      this.time = Number.NaN;
      for (const sample of this.samplers) sample(time);
      this.time = time;
    }
    for (let d = 0, at = out; d < 3; d++, at += size) {
      if (this.fields[d] !== 0) heap.kernels.combine(at, 1, at, 1, this.fields[d], size);
      if (this.buoyancy[d] !== 0) heap.kernels.combine(at, 1, at, this.buoyancy[d], temperature, size);
    }
  }

  private sampler(quantity: Quantity, field: Pointer, d: number): (time: number) => void {
    const { volume } = this;
    const { heap, plane } = volume;
    const { nodes } = volume.z;
    const section = plane.mirroredCoordinates();
    const [x, y, z, values] = [0, 1, 2, 3].map(() => plane.allocate(nodes.length));
    nodes.forEach((node, slice) => {
      heap.kernels.copy(volume.wave(x, slice), section.x, plane.size);
      heap.kernels.copy(volume.wave(y, slice), section.y, plane.size);
      heap.kernels.fill(volume.wave(z, slice), node, plane.size);
    });
    const count = nodes.length * plane.size;
    const evaluate = bindQuantity(heap, quantity, { x, y, z }, count);
    return (time) => {
      evaluate(time, values);
      this.magnitudes[d] = heap.kernels.largest(values, count);
      volume.analysis.apply(field, values, plane.size);
      for (let wave = 0; wave < volume.waves; wave++) plane.analyze(volume.wave(field, wave));
    };
  }
}
