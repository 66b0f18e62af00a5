import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createFlow } from "../../src/index.js";
import { createFft } from "../../src/transforms/index.js";
import { generateTurbulence } from "../../src/turbulence/index.js";
import { integralScaleOf, resolveSpectrum } from "../../src/turbulence/spectrum.js";

const TAU = 2 * Math.PI;
const cube = (n, side = TAU) => ({
  domain: { x: [0, side], y: [0, side], z: [0, side] },
  points: { x: n, y: n, z: n },
});
const bump = (k) => k ** 4 * Math.exp(-(k * k) / 8);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Offsets and weights of each derivative. On a staggered grid it is taken half a cell on. */
function stencilOf(stencil, staggered, n) {
  if (stencil === "second-order")
    return staggered
      ? [
          [1, 1],
          [0, -1],
        ]
      : [
          [1, 0.5],
          [-1, -0.5],
        ];
  if (stencil === "fourth-order")
    return staggered
      ? [
          [1, 9 / 8],
          [0, -9 / 8],
          [2, -1 / 24],
          [-1, 1 / 24],
        ]
      : [
          [1, 2 / 3],
          [-1, -2 / 3],
          [2, -1 / 12],
          [-2, 1 / 12],
        ];
  return Array.from({ length: n }, (_, j) => {
    let weight = 0;
    for (let k = 1; 2 * k < n; k++)
      weight += ((2 * TAU * k) / (n * n)) * Math.sin((TAU * k * (j - (staggered ? 0.5 : 0))) / n);
    return [j, weight];
  });
}

describe("an isotropic field", () => {
  it("has no divergence in its own stencil, on any box", async () => {
    const size = fc.integer({ min: 4, max: 13 });
    const stencils = fc.constantFrom("spectral", "second-order", "fourth-order");
    const property = fc.asyncProperty(
      fc.array(size, { minLength: 2, maxLength: 3 }),
      stencils,
      fc.boolean(),
      fc.nat(),
      async (sizes, stencil, staggered, seed) => {
        const axes = [..."xyz"].slice(0, sizes.length);
        const domain = Object.fromEntries(axes.map((axis, i) => [axis, [-1, 3 + i]]));
        const points = Object.fromEntries(axes.map((axis, i) => [axis, sizes[i]]));
        const fields = Object.values(
          await generateTurbulence({ domain, points, spectrum: bump, stencil, staggered, seed }),
        );
        const slopes = fields.map(({ data }, axis) => {
          const n = sizes[axis];
          const stride = sizes.slice(0, axis).reduce((a, b) => a * b, 1);
          const weights = stencilOf(stencil, staggered, n);
          return data.map((_, at) => {
            const i = Math.floor(at / stride) % n;
            return (
              (weights.reduce((sum, [j, w]) => sum + w * data[at + (((i + j + n) % n) - i) * stride], 0) * n) /
              (4 + axis)
            );
          });
        });
        const divergence = slopes[0].map((_, at) => slopes.reduce((sum, slope) => sum + slope[at], 0));
        expect(largest(divergence)).toBeLessThan(1e-13 * largest(slopes[0]));
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 60 });
  });

  it.each([2, 3])("has the target's energy in every shell in %iD, and starts a flow unchanged", async (dimensions) => {
    const box = dimensions === 3 ? cube(24) : { domain: { x: [0, TAU], y: [0, TAU] }, points: { x: 24, y: 25 } };
    const initial = await generateTurbulence({ ...box, spectrum: (k) => k * k });
    const flow = await createFlow({ ...box, geometry: "periodic", viscosity: 1, dealias: "pad", initial });
    const { energy } = flow.spectra();
    for (let k = 1; k <= 11; k++) expect(energy[k] / (k * k + 1 / 12)).toBeCloseTo(1, 9);
    expect(largest(flow.field("u").data.map((value, i) => value - initial.u.data[i]))).toBeLessThan(1e-12);
  });

  it("gives each mode Cant's amplitude on request", async () => {
    const fields = await generateTurbulence({ ...cube(8), spectrum: bump, normalization: "modes" });
    const fft = await createFft({ shape: [8, 8, 8], real: true });
    const at = 2 * ((1 * 8 + 6) * 5 + 3);
    const square = Object.values(fields)
      .map(({ data }) => fft.forward(data))
      .reduce((sum, modes) => sum + modes[at] ** 2 + modes[at + 1] ** 2, 0);
    expect(square / 512 ** 2).toBeCloseTo(bump(Math.sqrt(14)) / (TAU * 14), 13);
  });

  it("keeps its large scales on a finer grid and on either back end, and changes with the seed", async () => {
    const spectrum = (k) => (k < 3.4 ? k : 0);
    const [coarse, fine, other, js] = await Promise.all(
      [cube(8), cube(16), { ...cube(8), seed: 2 }, { ...cube(8), backend: "js" }].map((box) =>
        generateTurbulence({ ...box, spectrum }),
      ),
    );
    const onCoarse = fine.v.data.filter((_, at) => (at & 0x111) === 0);
    expect(largest(onCoarse.map((value, i) => value - coarse.v.data[i]))).toBeLessThan(1e-13);
    expect(largest(other.v.data.map((value, i) => value - coarse.v.data[i]))).toBeGreaterThan(1);
    expect(js).toEqual(coarse);
  });

  it("shares its energy equally between the components", async () => {
    for (const { data } of Object.values(
      await generateTurbulence({ ...cube(48), spectrum: { name: "batchelor-townsend", peak: 9, rms: 2 } }),
    )) {
      expect(data.reduce((sum, value) => sum + value * value, 0) / data.length / 4).toBeCloseTo(1, 1);
    }
  });

  it.each([
    [{ spectrum: () => -1 }, "0 or more at k ="],
    [{ spectrum: { name: "popes", peak: 1 } }, 'Did you mean "pope"'],
    [{ spectrum: { name: "pope" } }, "either integralScale or peak"],
    [{ spectrum: { wavenumber: [1, 3, 2], energy: [1, 1, 1] } }, "row 3"],
    [{ spectrum: bump, points: { x: 8, y: 8 } }, "points.z"],
    [{ spectrum: bump, ...cube(4096) }, "memory"],
  ])("refuses bad input: %#", (options, text) =>
    expect(generateTurbulence({ ...cube(8), ...options })).rejects.toThrow(text),
  );
});

describe("named spectra", () => {
  // From the closed forms of Cant (2012), with the Taylor scale corrected, for k₀ = 4 cycles per length and ν = 0.01.
  it.each([
    ["batchelor-townsend", 0.1174982, 1.855457, 0.0997356, 0.00633257, 0.0270949],
    ["schumann-patterson", 1, 75.79856, 0.09375, 0.00131929, 0.0107173],
    ["lee-reynolds", 78.90237, 3405.484, 0.0767446, 0.00231692, 0.00413957],
  ])("%s has its dissipation and scales", (name, energy, ...expected) => {
    const spectrum = resolveSpectrum({ name, peak: 4 * TAU, rms: Math.sqrt((2 * energy) / 3) });
    const dissipation = 0.02 * spectrum.moment(2);
    const computed = [
      dissipation,
      integralScaleOf(spectrum, 3),
      (0.1 * spectrum.moment(0)) / dissipation,
      (1e-6 / dissipation) ** 0.25,
    ];
    for (const [i, value] of computed.entries()) expect(Math.abs(value / expected[i] - 1)).toBeLessThan(5e-6);
  });

  it.each(["von-karman-pao", "pope"])("%s takes its rms and integral scale, and has a −5/3 range", (name) => {
    const spectrum = resolveSpectrum({ name, rms: 2, integralScale: 0.3, kolmogorovScale: 1e-8 });
    expect(spectrum.moment(0)).toBeCloseTo(6, 10);
    expect(integralScaleOf(spectrum, 3)).toBeCloseTo(0.3, 9);
    expect(Math.log10(spectrum.at(1e5) / spectrum.at(1e4))).toBeCloseTo(-5 / 3, 4);
  });
});
