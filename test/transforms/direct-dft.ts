// Slow references for the Fourier transforms, and the measures that compare with them.

export const product = (shape: readonly number[]): number => shape.reduce((count, length) => count * length, 1);

/** Seeded values, uniform from −1 to 1. */
export function noise(length: number, seed: number): Float64Array {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    values[i] = state / 2147483648.5;
  }
  return values;
}

export const energy = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

/** The relative error in the 2-norm. It is absolute where zeros are expected. */
export function relativeError(actual: Float64Array, expected: Float64Array): number {
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  return Math.sqrt(energy(actual.map((value, i) => value - expected[i])) / (energy(expected) || 1));
}

/** 2ε log₂ 2n */
export const tolerance = (points: number): number => 2 * Number.EPSILON * Math.log2(2 * points);

const bytesOf = (values: Float64Array): Buffer => Buffer.from(values.buffer, values.byteOffset, values.byteLength);
export const sameBits = (a: Float64Array, b: Float64Array): boolean => bytesOf(a).equals(bytesOf(b));

export function toComplex(real: Float64Array): Float64Array {
  const values = new Float64Array(2 * real.length);
  for (let i = 0; i < real.length; i++) values[2 * i] = real[i];
  return values;
}

/** The given modes of one complex line. Sums of √n terms at a time keep the rounding small. */
export function directModes(x: Float64Array, modes: readonly number[]): Float64Array {
  const n = x.length / 2;
  const roots = new Float64Array(2 * n);
  for (let j = 0; j < n; j++) {
    const angle = (-2 * Math.PI * (2 * j > n ? j - n : j)) / n;
    roots[2 * j] = Math.cos(angle);
    roots[2 * j + 1] = Math.sin(angle);
  }
  const run = Math.ceil(Math.sqrt(n));
  const out = new Float64Array(2 * modes.length);
  for (let i = 0; i < modes.length; i++) {
    const k = modes[i];
    for (let j = 0, turn = 0; j < n; ) {
      let re = 0;
      let im = 0;
      for (const end = Math.min(n, j + run); j < end; j++) {
        re += x[2 * j] * roots[2 * turn] - x[2 * j + 1] * roots[2 * turn + 1];
        im += x[2 * j] * roots[2 * turn + 1] + x[2 * j + 1] * roots[2 * turn];
        turn += k;
        if (turn >= n) turn -= n;
      }
      out[2 * i] += re;
      out[2 * i + 1] += im;
    }
  }
  return out;
}

/** The transform of complex arrays of one shape, one after the other. */
export function directDft(x: Float64Array, shape: readonly number[]): Float64Array {
  const out = x.slice();
  shape.forEach((n, axis) => {
    const stride = 2 * product(shape.slice(axis + 1));
    const modes = Array.from({ length: n }, (_, k) => k);
    for (let slab = 0; slab < out.length; slab += n * stride) {
      for (let first = slab; first < slab + stride; first += 2) {
        const at = (i: number): number => first + (i >> 1) * stride + (i & 1);
        const line = new Float64Array(2 * n).map((_, i) => out[at(i)]);
        const spectrum = directModes(line, modes);
        for (let i = 0; i < 2 * n; i++) out[at(i)] = spectrum[i];
      }
    }
  });
  return out;
}

/** The first ⌊n/2⌋ + 1 modes of each row of n. */
export function halfSpectrum(full: Float64Array, n: number): Float64Array {
  const kept = 2 * (Math.floor(n / 2) + 1);
  return new Float64Array((full.length / (2 * n)) * kept).map(
    (_, i) => full[Math.floor(i / kept) * 2 * n + (i % kept)],
  );
}
