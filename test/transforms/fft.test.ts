import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createFft, type FftOptions } from "../../src/transforms/index.js";
import {
  directDft,
  directModes,
  energy,
  halfSpectrum,
  noise,
  product,
  relativeError,
  sameBits,
  toComplex,
  tolerance,
} from "./direct-dft.js";

/** Both directions on both back ends, against a known spectrum. */
async function expectPair(options: FftOptions, values: Float64Array, spectrum: Float64Array): Promise<void> {
  const label = JSON.stringify(options);
  const [wasm, js] = await Promise.all([createFft(options), createFft({ ...options, backend: "js" })]);
  for (const [direction, given, expected] of [
    ["forward", values, spectrum],
    ["inverse", spectrum, values],
  ] as const) {
    const input = given.slice();
    const output = wasm[direction](input);
    expect(relativeError(output, expected), `${direction} ${label}`).toBeLessThan(tolerance(product(options.shape)));
    expect(sameBits(js[direction](input), output), `bits of ${direction} ${label}`).toBe(true);
    expect(sameBits(input, given), `input of ${direction} ${label}`).toBe(true);
  }
  wasm.dispose();
  js.dispose();
}

describe("against the direct transform, with the same bits on both back ends", () => {
  it("is right at every length from 1 to 1,024, complex and real", async () => {
    for (let n = 1; n <= 1024; n++) {
      const x = noise(2 * n, n);
      const full = directDft(x, [n]);
      await expectPair({ shape: [n] }, x, full);
      // The real part of x has the spectrum (X[k] + conj X[−k])/2.
      const mirror = (i: number): number => (i & 1 ? -1 : 1) * full[2 * ((n - (i >> 1)) % n) + (i & 1)];
      const half = halfSpectrum(full, n).map((value, i) => (value + mirror(i)) / 2);
      await expectPair(
        { shape: [n], real: true },
        x.filter((_, i) => i % 2 === 0),
        half,
      );
    }
  });

  it.each([2048, 4096, 8192, 16_384, 32_768, 65_536, 262_144, 19_683, 30_030, 100_000, 1849, 10_007, 20_014, 65_537])(
    "is right at sampled modes of length %i, and returns to every value",
    async (n) => {
      for (const real of [false, true]) {
        const x = noise(real ? n : 2 * n, n);
        const count = real ? (n >> 1) + 1 : n;
        const modes = [0, 1, count - 1, n >> 1, ...noise(20, n).map((u) => Math.floor(Math.abs(u) * count))].map(
          (k) => k | 0,
        );
        using wasm = await createFft({ shape: [n], real });
        using js = await createFft({ shape: [n], real, backend: "js" });
        const spectrum = wasm.forward(x);
        const sampled = Float64Array.from(modes.flatMap((k) => [spectrum[2 * k], spectrum[2 * k + 1]]));
        expect(relativeError(sampled, directModes(real ? toComplex(x) : x, modes))).toBeLessThan(tolerance(n));
        const back = wasm.inverse(spectrum);
        expect(relativeError(back, x)).toBeLessThan(tolerance(n));
        expect([sameBits(js.forward(x), spectrum), sameBits(js.inverse(spectrum), back)]).toEqual([true, true]);
      }
    },
  );

  const shapes =
    "1 2 8 15 47 94 256 1x1 1x6 6x1 2x2 5x7 16x16 47x6 6x47 9x94 64x48 256x10 1x1x1 4x1x5 3x4x1 5x7x9 8x8x8 53x3x4 12x18x20";
  it.each(shapes.split(" "))("is right on batches of shape %s", async (text) => {
    const shape = text.split("x").map(Number);
    for (const batch of shape.length === 1 ? [2, 5, 101] : [1, 3]) {
      const x = noise(2 * batch * product(shape), batch);
      await expectPair({ shape, batch }, x, directDft(x, shape));
      const real = x.slice(x.length / 2);
      await expectPair(
        { shape, batch, real: true },
        real,
        halfSpectrum(directDft(toComplex(real), shape), shape[shape.length - 1]),
      );
    }
  });
});

describe("on any shape", () => {
  const shapes = fc.oneof(
    fc.tuple(fc.integer({ min: 1, max: 3000 })),
    fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 2, maxLength: 2 }),
    fc.array(fc.integer({ min: 1, max: 14 }), { minLength: 3, maxLength: 3 }),
  );
  const holds = (sides: (shape: number[], real: boolean, seed: number) => Promise<Float64Array[]>): Promise<void> =>
    fc.assert(
      fc.asyncProperty(shapes, fc.boolean(), fc.nat(1e6), async (shape, real, seed) => {
        const [actual, expected] = await sides(shape, real, seed);
        expect(relativeError(actual, expected)).toBeLessThan(2 * tolerance(product(shape)));
      }),
      { seed: 2018, numRuns: 40 },
    );

  it("returns from a round trip", () =>
    holds(async (shape, real, seed) => {
      using fft = await createFft({ shape, real });
      const x = noise(fft.values.length, seed);
      return [fft.inverse(fft.forward(x)), x];
    }));

  it("obeys Parseval's identity", () =>
    holds(async (shape, real, seed) => {
      using fft = await createFft({ shape, real });
      const x = noise(fft.values.length, seed);
      const n = shape[shape.length - 1];
      const hasMirror = (i: number): boolean => real && (2 * ((i >> 1) % ((n >> 1) + 1))) % n !== 0;
      const weighted = fft.forward(x).map((value, i) => (hasMirror(i) ? Math.SQRT2 : 1) * value);
      return [Float64Array.of(Math.sqrt(energy(weighted) / product(shape))), Float64Array.of(Math.sqrt(energy(x)))];
    }));

  it("turns a shift into a phase", () =>
    holds(async (shape, real, seed) => {
      using fft = await createFft({ shape, real });
      const x = noise(fft.values.length, seed);
      const [n] = shape;
      const shift = seed % n;
      const spectrum = fft.forward(x);
      const slice = 2 * product(fft.spectrumShape.slice(1));
      const turned = spectrum.map((value, i) => {
        const angle = (2 * Math.PI * ((Math.floor(i / slice) * shift) % n)) / n;
        return value * Math.cos(angle) + (i & 1 ? 1 : -1) * spectrum[i ^ 1] * Math.sin(angle);
      });
      return [fft.forward(x.map((_, i) => x[(i + (shift * x.length) / n) % x.length])), turned];
    }));

  it("is linear", () =>
    holds(async (shape, real, seed) => {
      using fft = await createFft({ shape, real });
      const [x, y] = [seed, seed + 7].map((each) => noise(fft.values.length, each));
      const mix = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => 0.7 * value - 3 * b[i]);
      return [fft.forward(mix(x, y)), mix(fft.forward(x), fft.forward(y))];
    }));
});

describe.each([false, true])("with real: %s", (real) => {
  it.each([[[1]], [[8]], [[47]], [[512]], [[6, 10]], [[3, 4, 5]]])(
    "gives the same bits in its own arrays, for %j",
    async (shape) => {
      using fft = await createFft({ shape, real, batch: 2 });
      const x = noise(fft.values.length, 1);
      const spectrum = fft.forward(x);
      const back = fft.inverse(spectrum);
      fft.values.set(x);
      expect(fft.forward(fft.values, fft.spectrum)).toBe(fft.spectrum);
      expect(fft.spectrum).toEqual(spectrum);
      expect(fft.inverse(fft.spectrum, fft.values)).toBe(fft.values);
      expect(fft.values).toEqual(back);
      if (!real) expect(fft.forward(x, x)).toEqual(spectrum);
    },
  );

  it.each([8, 15, 47])("keeps a NaN to its own array and call, at length %i", async (n) => {
    using fft = await createFft({ shape: [n], real, batch: 2 });
    const x = noise(fft.values.length, 2);
    const clean = fft.forward(x);
    const half = clean.length / 2;
    const spoilt = fft.forward(x.slice().fill(Number.NaN, 0, 1));
    expect(spoilt.slice(half)).toEqual(clean.slice(half));
    fft.inverse(spoilt);
    expect(fft.forward(x)).toEqual(clean);
  });
});
