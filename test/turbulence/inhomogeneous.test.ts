import { expect, test } from "vitest";
import { generateInhomogeneousTurbulence as generate, generateInflow } from "../../src/turbulence/index.js";

const N = 16;
const BOX = {
  domain: { x: [0, 2], y: [0, 2], z: [0, 2] },
  points: { x: N, y: N, z: N },
  spectrum: { name: "batchelor-townsend", peak: 8 },
  stresses: { uu: 1, vv: 1, ww: 1 },
} as const;
const mean = (a: Float64Array, b: Float64Array): number =>
  a.reduce((sum, value, i) => sum + value * b[i], 0) / a.length;

/** The weight of the value `gap` cells ahead of the point of the derivative. */
function weight(stencil: string, staggered: boolean, gap: number): number {
  if (stencil === "spectral")
    return [1, 2, 3, 4, 5, 6, 7].reduce(
      (sum, m) => sum + ((4 * Math.PI * m) / N / N) * Math.sin((2 * Math.PI * m * gap) / N),
      0,
    );
  const table: Record<number, number> =
    stencil === "second-order" ? { 0.5: 1, 1: 0.5 } : { 0.5: 9 / 8, 1.5: -1 / 24, 1: 2 / 3, 2: -1 / 12 };
  return Math.sign(gap) * (table[Math.abs(gap)] ?? 0) * (staggered === Number.isInteger(gap) ? 0 : 1);
}

for (const stencil of ["spectral", "second-order", "fourth-order"] as const) {
  test.each([false, true])(`${stencil} divergence vanishes, staggered %s`, async (staggered) => {
    const periodic = stencil === "spectral" ? undefined : (["x"] as const);
    const stresses = { uu: "1 + sin(pi*y)^2", vv: "0.5 + 0.4*cos(pi*z)", ww: 1 };
    const { u, v, w } = await generate({ ...BOX, stresses, stencil, staggered, periodic });
    expect(u.bases).toEqual(periodic && { y: "local", z: "local" });
    expect(mean(u.data, u.data)).toBeGreaterThan(0.5);
    for (let at = 0; at < N ** 3; at += 7) {
      const index = [at % N, (at >> 4) % N, at >> 8];
      if (periodic && index.some((i) => i < 2 || i > N - 3)) continue;
      let sum = 0;
      [u, v, w].forEach(({ data }, a) => {
        for (let i = 0; i < N; i++)
          sum += weight(stencil, staggered, i - index[a] - (staggered ? 0.5 : 0)) * data[at + (i - index[a]) * N ** a];
      });
      expect(Math.abs(sum)).toBeLessThan(1e-12);
    }
  });
}

test("a full tensor is met, with a warning about its divergence", async () => {
  const stresses = { uu: 2, vv: 1, ww: 1.5, uv: -0.6, uw: 0.3, vw: 0.2 };
  const { u, v, w, warnings } = await generate({
    ...BOX,
    points: { x: 32, y: 32, z: 32 },
    spectrum: { name: "batchelor-townsend", peak: 14 },
    stresses,
  });
  const fields: Record<string, Float64Array> = { u: u.data, v: v.data, w: w.data };
  for (const [[a, b], value] of Object.entries(stresses)) expect(mean(fields[a], fields[b])).toBeCloseTo(value, 1);
  expect(warnings.join()).toMatch(/not divergence-free/);
});

test("a finer grid keeps the field", async () => {
  const spectrum = { name: "batchelor-townsend", peak: 4 } as const;
  const coarse = await generate({ ...BOX, spectrum });
  const fine = await generate({ ...BOX, spectrum, points: { x: 2 * N, y: N, z: N } });
  for (let i = 0; i < N ** 3; i += 11) expect(fine.u.data[2 * i]).toBeCloseTo(coarse.u.data[i], 9);
});

test("clipping is counted, and unrealisable stresses are placed", async () => {
  expect((await generate(BOX)).clippedCells).toBe(0);
  expect((await generate({ ...BOX, stresses: { uu: "exp(4*sin(pi*y))", vv: 1, ww: 1 } })).clippedCells).toBeGreaterThan(
    0,
  );
  const ones = [1, 1, 1];
  const table = { axis: "y", position: [0, 1, 2], uu: ones, vv: ones, ww: ones } as const;
  expect((await generate({ ...BOX, stresses: table })).v.bases).toEqual({ y: "local" });
  await expect(generate({ ...BOX, stresses: { ...table, uv: [0, 2, 0] } })).rejects.toThrow(/row 2/);
  await expect(generate({ ...BOX, stresses: { uu: "1 - y", vv: 1, ww: 1 } })).rejects.toThrow(/at x = .*y = 1/);
  await expect(generate({ ...BOX, periodic: [], stencil: "spectral" })).rejects.toThrow(/not periodic/);
});

test("frozen inflow brings the upstream plane", async () => {
  const { v } = await generate(BOX);
  const frames = await generateInflow({ ...BOX, step: 1 / 16, count: 2, convectionVelocity: 2 });
  for (let i = 0; i < N * N; i++) expect(frames[1].fields.v.data[i]).toBeCloseTo(v.data[i * N + N - 1], 11);
});

test("inflow decorrelates over its time scale", async () => {
  const wide = { ...BOX, domain: { x: [0, 2], y: [0, 8], z: [0, 8] }, points: { x: N, y: 48, z: 48 } };
  const [a, b] = (await generateInflow({ ...wide, times: [0, 3], timeScale: 3 })).map(({ fields }) => fields.u.data);
  expect(Math.abs(mean(a, b) / mean(a, a) - Math.exp(-Math.PI / 4))).toBeLessThan(0.1);
});
