// What the Fourier modes of a field say about it, and what a spectrum says about an isotropic field.
import type { Field } from "../case/types.js";
import { cosPi, exp, sinPi } from "../runtime/elementary.js";
import type { Heap } from "../runtime/heap.js";
import { countOf, GridFft } from "../transforms/grid-fft.js";
import type { EnergySpectrum } from "./spectrum.js";

export interface Correlations {
  longitudinal: number[];
  transverse: number[];
}

export interface ModeSums {
  /** The energy in each shell, from shell 0, which is empty. Shells are as wide as the lowest wavenumber. */
  shells: Float64Array;
  /** Σ E/k, Σ E and Σ k²E. */
  moments: number[];
  /** The variance of each component by its index along x. */
  lines: Float64Array[];
}

export function sumModes(heap: Heap, fields: readonly Field[], points: number[], lengths: number[]): ModeSums {
  const [nx, ny, nz = 1] = points;
  const half = Math.floor(nx / 2) + 1;
  const fft = new GridFft(heap, [nz, ny, nx], true, 1, 2 * half);
  const grid = heap.allocate(2 * half * ny * nz);
  const [a, b, c = 0] = lengths.map((length) => (2 * Math.PI) / length);
  const width = (2 * Math.PI) / Math.max(...lengths);
  const shells = new Float64Array(Math.ceil((a * nx + b * ny + c * nz) / 2 / width) + 1);
  const moments = [0, 0, 0];
  const count = countOf(points);
  const lines = fields.map(({ data }) => {
    for (let row = 0; row < ny * nz; row++)
      heap.f64.set(data.subarray(row * nx, (row + 1) * nx), grid + 2 * half * row);
    fft.forward(grid, grid);
    const { f64 } = heap;
    const line = new Float64Array(half);
    for (let row = 0; row < ny * nz; row++) {
      const [j, l] = [row % ny, Math.floor(row / ny)];
      const [y, z] = [b * Math.min(j, ny - j), c * Math.min(l, nz - l)];
      for (let i = row === 0 ? 1 : 0; i < half; i++) {
        const at = grid + 2 * (half * row + i);
        const energy =
          ((i === 0 || 2 * i === nx ? 0.5 : 1) * (f64[at] * f64[at] + f64[at + 1] * f64[at + 1])) / count / count;
        const k = Math.sqrt(a * i * a * i + y * y + z * z);
        shells[Math.round(k / width)] += energy;
        line[i] += 2 * energy;
        moments[0] += energy / k;
        moments[1] += energy;
        moments[2] += energy * k * k;
      }
    }
    return line;
  });
  return { shells, moments, lines };
}

/** Along x, at 0, 1, 2, … cells up to half the box: of u, and of the other components together. */
export function achievedCorrelations([along, ...others]: Float64Array[], points: number): Correlations {
  const correlate = (line: Float64Array): number[] => {
    const sums = Array.from(line, (_, r) => line.reduce((sum, part, i) => sum + part * cosPi((2 * i * r) / points), 0));
    return sums.map((sum) => sum / sums[0]);
  };
  const across = along.map((_, i) => others.reduce((sum, line) => sum + line[i], 0));
  return { longitudinal: correlate(along), transverse: correlate(across) };
}

/** Beyond this kr, a band of wavenumbers averages to nothing. */
const LAST_PHASE = 200;
const ANGLES = 64;

/** f and g of one shell, at x = kr. In 2D they are 2J₁/x and 2J₁′, by the midpoint rule on Bessel's integral. */
function shellCorrelation(x: number, dimensions: number): number[] {
  if (x < 1e-3) return [1, 1];
  if (dimensions === 3) {
    const sinc = sinPi(x / Math.PI) / x;
    const f = (3 * (sinc - cosPi(x / Math.PI))) / (x * x);
    return [f, (3 * sinc - f) / 2];
  }
  const count = Math.min(ANGLES, 6 + Math.ceil(x / 3));
  let [f, g] = [0, 0];
  for (let i = 0; i < count; i++) {
    const cosine = cosPi((i + 0.5) / (2 * count));
    const wave = (2 * cosPi((x * cosine) / Math.PI)) / count;
    f += (1 - cosine * cosine) * wave;
    g += cosine * cosine * wave;
  }
  return [f, g];
}

/** The correlations of an isotropic field in unbounded space, at ascending separations from 0. */
export function targetCorrelations(spectrum: EnergySpectrum, dimensions: number, separations: number[]): Correlations {
  const total = spectrum.moment(0);
  const longitudinal = separations.map((r) => Number(r === 0));
  const transverse = [...longitudinal];
  const ratio = exp(0.01);
  for (let low = 0, high = 0.01 / separations[separations.length - 1]; low * separations[1] < LAST_PHASE; ) {
    const energy = spectrum.moment(0, low, high);
    for (let i = 1; energy > 0 && i < separations.length && low * separations[i] < LAST_PHASE; i++) {
      const [f, g] = shellCorrelation(((low + high) / 2) * separations[i], dimensions);
      longitudinal[i] += (f * energy) / total;
      transverse[i] += (g * energy) / total;
    }
    [low, high] = [high, high * ratio];
  }
  return { longitudinal, transverse };
}
