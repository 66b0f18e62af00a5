import type { Field } from "../../case/types.js";
import type { Pointer } from "../../runtime/memory.js";
import { interpolationWeights, meanWeights } from "../../spectral/chebyshev.js";
import { planeAnalysis } from "../../spectral/plane-analysis.js";
import { fourierWeights } from "../../spectral/regrid.js";
import { tailStart } from "../rectangle/readings.js";
import type { Diagnostics } from "../types.js";
import type { Volume } from "./volume.js";

function contract(values: Float64Array, alongX: Float64Array, alongY: Float64Array, alongZ: Iterable<number>): number {
  let total = 0;
  let at = 0;
  for (const weight of alongZ) {
    for (let j = 0; j < alongY.length; j++) {
      let row = 0;
      for (let i = 0; i < alongX.length; i++) row += alongX[i] * values[at++];
      total += weight * alongY[j] * row;
    }
  }
  return total;
}

/** Integrals, spectra and interpolants of fields in a duct. */
export class DuctReadings {
  private readonly weights: readonly [Float64Array, Float64Array];
  private readonly analyse: (values: Float64Array) => Float64Array;

  constructor(private readonly volume: Volume) {
    const { x, y } = volume.plane;
    this.weights = [meanWeights(x.points), meanWeights(y.points)];
    this.analyse = planeAnalysis(volume.heap, y.points, x.points);
  }

  interpolate({ coords, data }: Field, { x, y, z }: Readonly<Record<string, number>>): number {
    const [start, end] = this.volume.z.interval;
    const alongZ = fourierWeights(coords.z.length, (z - start) / (end - start));
    return contract(data, interpolationWeights(coords.x, x), interpolationWeights(coords.y, y), alongZ);
  }

  diagnose(
    velocity: Pointer,
    viscosity: number,
  ): Pick<Diagnostics, "kineticEnergy" | "enstrophy" | "dissipation" | "maxDivergence"> {
    const { volume } = this;
    const { size } = volume;
    const [sum, work] = [volume.allocate(), volume.plane.allocate()];
    let [energy, rotation, strain] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      energy += this.meanSquare(velocity + i * size);
      volume.differentiate(sum, 0, 1, velocity + i * size, i, work);
      strain += 2 * this.meanSquare(sum);
      volume.differentiate(sum, 0, 1, velocity + i * size, j, work);
      volume.differentiate(sum, 1, 1, velocity + j * size, i, work);
      strain += this.meanSquare(sum);
      volume.differentiate(sum, 1, -2, velocity + j * size, i, work);
      rotation += this.meanSquare(sum);
    }
    for (let wave = 0; wave < volume.waves; wave++) volume.divergence(volume.wave(sum, wave), velocity, wave);
    return {
      kineticEnergy: energy / 2,
      enstrophy: rotation / 2,
      dissipation: viscosity * strain,
      maxDivergence: volume.largest(sum),
    };
  }

  /** A velocity below `restSpeed` is taken for rounding noise. Along z, a lone harmonic is not a tail. */
  spectralTail(velocity: Pointer, restSpeed: number): number {
    const { plane, waves, highest } = this.volume;
    const { x, y } = plane;
    const [firstX, firstY] = [tailStart(x.points), tailStart(y.points)];
    const firstZ = Math.max(2, highest + 1 - Math.max(1, Math.floor(highest / 10)));
    let largest = restSpeed;
    let tail = 0;
    for (let k = 0; k < 3 * waves; k++) {
      const high = ((k % waves) + 1) >> 1 >= firstZ;
      this.analyse(plane.values(this.volume.wave(velocity, k))).forEach((coefficient, at) => {
        largest = Math.max(largest, Math.abs(coefficient));
        if (high || at % x.points >= firstX || at >= firstY * x.points) tail = Math.max(tail, Math.abs(coefficient));
      });
    }
    return tail === 0 ? 0 : tail / largest;
  }

  /** By Parseval's theorem along z. */
  private meanSquare(field: Pointer): number {
    const { volume } = this;
    let sum = 0;
    for (let wave = 0; wave < volume.waves; wave++) {
      const squares = volume.plane.values(volume.wave(field, wave)).map((value) => value * value);
      sum += contract(squares, ...this.weights, [wave === 0 ? 1 : 0.5]);
    }
    return sum;
  }
}
