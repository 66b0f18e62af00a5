import type { ResolvedRectangle } from "../../case/resolve.js";
import type { Field, RectangleMethod } from "../../case/types.js";
import type { Heap } from "../../runtime/heap.js";
import type { Pointer } from "../../runtime/memory.js";
import { ChebyshevAxis } from "../../spectral/axis.js";
import { Plane } from "../../spectral/plane.js";
import { SCHEMES, sigmaCount } from "../../stepping/schemes.js";
import type { System } from "../../stepping/system.js";
import type { Instant, Model, Switches } from "../model.js";
import type { Diagnostics, RectangleFieldName } from "../types.js";
import { Force } from "./force.js";
import { InfluenceMatrix } from "./influence-matrix.js";
import { Kinematics } from "./kinematics.js";
import type { Method, MethodContext } from "./method.js";
import { Pressure } from "./pressure.js";
import { interpolate, Readings } from "./readings.js";
import { StreamFunction } from "./stream-function.js";
import { RectangleSystem } from "./system.js";
import { VelocityVorticity } from "./velocity-vorticity.js";
import { Walls } from "./walls.js";

const METHODS: Record<RectangleMethod, new (context: MethodContext) => Method> = {
  "stream-function": StreamFunction,
  "velocity-vorticity": VelocityVorticity,
  "influence-matrix": InfluenceMatrix,
};

/** A bound on the linear memory that a case needs: its fields, its operators and its influence matrices. */
export function rectangleBytes({ points: { x, y }, method, dealias, time }: ResolvedRectangle): number {
  const padding = dealias === "pad" ? 1 : 0;
  const unknowns = (method === "stream-function" ? 0.5 : 1) * (x + y);
  const fields = (77 + 12 * padding) * (x + 3) * (y + 2);
  const operators = (20 + 8 * padding) * (x * x + y * y);
  return 8 * (fields + operators + 4 * sigmaCount(SCHEMES[time.scheme]) * unknowns * unknowns) + 1e6;
}

export class RectangleModel implements Model {
  readonly fieldNames: readonly RectangleFieldName[] = ["u", "v", "pressure", "vorticity", "streamFunction"];
  readonly domain: ResolvedRectangle["domain"];
  readonly system: System;
  readonly interpolate = interpolate;
  private readonly context: MethodContext;
  private readonly kinematics: Kinematics;
  private readonly readings: Readings;
  /** Built when first asked for. */
  private pressure: Pressure | undefined;

  constructor(heap: Heap, setup: ResolvedRectangle, { correction = true }: Switches) {
    const { domain, points } = setup;
    const x = new ChebyshevAxis(heap, points.x, domain.x);
    const alike = points.x === points.y && domain.x[0] === domain.y[0] && domain.x[1] === domain.y[1];
    const plane = new Plane(heap, x, alike ? x : new ChebyshevAxis(heap, points.y, domain.y));
    this.domain = domain;
    this.context = {
      setup,
      plane,
      walls: new Walls(plane, setup),
      force: new Force(plane, setup.force),
      sigmas: sigmaCount(SCHEMES[setup.time.scheme]),
      corrected: correction,
    };
    const method = new METHODS[setup.method](this.context);
    this.system = new RectangleSystem(this.context, method);
    this.kinematics = new Kinematics(this.context, method.variables);
    this.readings = new Readings(plane);
  }

  initialize(state: Pointer): void {
    this.kinematics.initialize(state);
  }

  field(name: string, instant: Instant): Field {
    const { plane } = this.context;
    const { x, y } = plane;
    if (name === "pressure") this.pressure ??= new Pressure(this.context, this.kinematics);
    let data = plane.heap.scoped(() => plane.values(this.modes(name as RectangleFieldName, instant)));
    if (name === "pressure") {
      const mean = this.readings.mean(data);
      data = data.map((value) => value - mean);
    }
    return { name, dims: ["y", "x"], shape: [y.points, x.points], coords: { x: x.nodes, y: y.nodes }, data };
  }

  diagnostics({ state }: Instant): Omit<Diagnostics, "cfl"> {
    const { kinematics } = this;
    const { plane, setup, force } = this.context;
    const restSpeed = 1e-7 * Math.sqrt(force.magnitude * Math.max(plane.x.length, plane.y.length));
    return plane.heap.scoped(() =>
      this.readings.diagnose(...kinematics.velocity(state), kinematics.vorticity(state), setup.viscosity, restSpeed),
    );
  }

  largestVelocity(state: Pointer): number {
    const { plane } = this.context;
    return plane.heap.scoped(() => {
      const [u, v] = this.kinematics.velocity(state);
      const values = plane.allocate(2);
      plane.synthesize(values, u);
      plane.synthesize(values + plane.size, v);
      return plane.heap.kernels.largest(values, 2 * plane.size);
    });
  }

  private modes(name: RectangleFieldName, instant: Instant): Pointer {
    const { kinematics } = this;
    switch (name) {
      case "u":
      case "v":
        return kinematics.velocity(instant.state)[name === "u" ? 0 : 1];
      case "vorticity":
        return kinematics.vorticity(instant.state);
      case "streamFunction":
        this.context.walls.update(instant.time);
        return kinematics.streamFunction(instant.state);
      case "pressure":
        return (this.pressure as Pressure).of(instant);
    }
  }
}
