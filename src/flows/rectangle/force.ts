import { bindQuantity } from "../../case/bind.js";
import type { Quantity } from "../../case/quantity.js";
import type { Pointer } from "../../runtime/memory.js";
import type { Plane } from "../../spectral/plane.js";

/** The body force in modes, evaluated again only if it varies in time. */
export class Force {
  readonly variesInTime: boolean;
  /** The largest component on the grid. */
  magnitude = 0;
  private readonly components: readonly ((time: number, out: Pointer) => void)[] = [];
  /** Both components, one field after the other, and then their curl. 0 where there is no force. */
  private readonly fields: Pointer = 0;
  private time = Number.NaN;
  private hasCurl = false;

  constructor(
    private readonly plane: Plane,
    { u, v }: Record<"u" | "v", Quantity>,
  ) {
    this.variesInTime = u.variesInTime || v.variesInTime;
    if (u.constant === 0 && v.constant === 0) return;
    const coordinates = plane.mirroredCoordinates();
    this.components = [u, v].map((quantity) => bindQuantity(plane.heap, quantity, coordinates, plane.size));
    this.fields = plane.allocate(3);
    this.update(0);
  }

  update(time: number): void {
    const { plane, fields, components } = this;
    if (fields === 0 || time === this.time || !(this.variesInTime || Number.isNaN(this.time))) return;
    this.time = Number.NaN;
    components[0](time, fields);
    components[1](time, fields + plane.size);
    this.magnitude = plane.heap.kernels.largest(fields, 2 * plane.size);
    plane.analyze(fields);
    plane.analyze(fields + plane.size);
    this.hasCurl = false;
    this.time = time;
  }

  /** Adds the force to two consecutive fields. */
  addTo(momentum: Pointer): void {
    const { plane, fields } = this;
    if (fields !== 0) plane.heap.kernels.combine(momentum, 1, momentum, 1, fields, 2 * plane.size);
  }

  addCurlTo(vorticity: Pointer): void {
    const { plane, fields } = this;
    if (fields === 0) return;
    const curl = fields + 2 * plane.size;
    if (!this.hasCurl) plane.curl(curl, fields, fields + plane.size);
    this.hasCurl = true;
    plane.heap.kernels.combine(vorticity, 1, vorticity, 1, curl, plane.size);
  }
}
