// Convolution by direct summation over wavenumbers.
import type { Multiplier } from "../../src/transforms/index.js";
import { noise } from "./direct-dft.js";

export interface Modes {
  shape: readonly number[];
  kind: "complex" | "hermitian";
  layout: readonly ("compact" | "nyquist")[];
}

/** The wavenumbers of each stored entry, in order. */
function storedWavenumbers({ shape, kind, layout }: Modes): number[][] {
  return shape.reduce<number[][]>(
    (entries, m, axis) => {
      const extra = layout[axis] === "nyquist" ? 1 : 0;
      const [lowest, end] = kind === "hermitian" && axis < shape.length - 1 ? [1 - m - extra, m] : [0, m + extra];
      return entries.flatMap((k) => Array.from({ length: end - lowest }, (_, i) => [...k, lowest + i]));
    },
    [[]],
  );
}

/** One number for a wavevector, which adds as wavevectors do. */
const codeOf = (k: readonly number[]): number => k.reduce((code, each) => 1024 * code + each, 0);

/** Random data. Hermitian data has its symmetry where the last wavenumber is 0. */
export function randomModes(modes: Modes, seed: number): Float64Array {
  const stored = storedWavenumbers(modes);
  const data = noise(2 * stored.length, seed);
  if (modes.kind === "complex") return data;
  const places = new Map(stored.map((k, i) => [codeOf(k), i]));
  stored.forEach((k, i) => {
    if (k[k.length - 1] !== 0) return;
    const mirror = places.get(codeOf(k.map((each, axis) => (each === -modes.shape[axis] ? each : -each)))) as number;
    data[2 * mirror] = data[2 * i];
    data[2 * mirror + 1] = mirror === i ? 0 : -data[2 * i + 1];
  });
  return data;
}

/** Every mode that the data stands for. A Nyquist entry is both +m and −m, at its full value. */
function unfold({ shape, kind }: Modes, stored: number[][], data: Float64Array): Map<number, [number, number]> {
  const all = new Map<number, [number, number]>();
  stored.forEach((entry, i) => {
    const copies = entry.reduce<number[][]>(
      (heads, k, axis) => heads.flatMap((head) => (k === -shape[axis] ? [k, -k] : [k]).map((each) => [...head, each])),
      [[]],
    );
    for (const k of copies) {
      all.set(codeOf(k), [data[2 * i], data[2 * i + 1]]);
      if (kind === "hermitian" && k[k.length - 1] > 0) all.set(-codeOf(k), [data[2 * i], -data[2 * i + 1]]);
    }
  });
  return all;
}

export function directConvolution(
  modes: Modes,
  multiplier: Multiplier,
  inputs: readonly Float64Array[],
): Float64Array[] {
  const stored = storedWavenumbers(modes);
  const spectra = inputs.map((data) => unfold(modes, stored, data));
  return multiplier.map((products) => {
    const out = new Float64Array(2 * stored.length);
    stored.forEach((k, i) => {
      if (k.some((each, axis) => Math.abs(each) === modes.shape[axis])) return;
      const code = codeOf(k);
      for (const { left, right, factor = 1, conjugate } of products) {
        const sign = conjugate ? -1 : 1;
        spectra[left].forEach((a, p) => {
          const b = spectra[right].get(sign * (code - p));
          if (b === undefined) return;
          out[2 * i] += factor * (a[0] * b[0] - sign * a[1] * b[1]);
          out[2 * i + 1] += factor * (sign * a[0] * b[1] + a[1] * b[0]);
        });
      }
    });
    return out;
  });
}
