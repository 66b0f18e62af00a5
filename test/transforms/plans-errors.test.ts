import { expect, it } from "vitest";
import { pooledBytes } from "../../src/runtime/pool.js";
import { createConvolution, createFft } from "../../src/transforms/index.js";

const zeros = (length: number): Float64Array => new Float64Array(length);

it.each([
  [undefined, /options.*got/],
  [{}, /shape.*one to three/],
  [{ shape: [2, 2, 2, 2] }, /shape.*one to three/],
  [{ shape: [4, 0] }, /shape\[1\].*got 0/],
  [{ shape: [2.5] }, /shape\[0\].*got 2.5/],
  [{ shape: [4], backend: "gpu" }, /backend.*"wasm"/],
  [{ shape: [4], shap: 1 }, /shap.*"shape"/],
])("refuses the options %j for any plan", async (options, message) => {
  await expect(createFft(options as never)).rejects.toThrow(message);
  await expect(createConvolution(options as never)).rejects.toThrow(message);
});

it.each([
  [createFft, { batch: 0 }, /batch.*got 0/],
  [createFft, { real: 1 }, /real.*true or false/],
  [createConvolution, { kind: "real" }, /kind.*"hermitian"/],
  [createConvolution, { padding: "none" }, /padding.*"explicit"/],
  [createConvolution, { layout: "nyquist" }, /only to the kind "hermitian"/],
  [createConvolution, { layout: ["compact", "compact"] }, /layout.*one layout/],
  [createConvolution, { multiplier: [] }, /multiplier.*a list/],
  [createConvolution, { multiplier: [[]] }, /multiplier\[0\].*a list/],
  [createConvolution, { multiplier: [[{ left: -1, right: 0 }]] }, /left.*got -1/],
  [createConvolution, { multiplier: [[{ left: 0, right: 0, factor: Number.NaN }]] }, /factor.*finite/],
])("names a bad option (%#)", async (create, options, message) => {
  await expect(create({ shape: [4], ...options } as never)).rejects.toThrow(message);
});

it("gives the expected and given sizes of a wrong array", async () => {
  using fft = await createFft({ shape: [8], real: true });
  expect(() => fft.forward(zeros(7))).toThrow(/input.*length 8 .*length 7/);
  expect(() => fft.forward(zeros(8), zeros(8))).toThrow(/output.*length 10 .*length 8/);
  expect(() => fft.inverse(new Float32Array(10) as never)).toThrow(/Float64Array.*got a Float32Array/);
  using plan = await createConvolution({ shape: [4] });
  expect(() => plan.convolve(zeros(8), zeros(4))).toThrow(/length 8 .*length 4/);
  expect(() => plan.convolveAll([zeros(8)])).toThrow(/inputs.*2 arrays/);
  expect(() => plan.convolveAll([zeros(8), zeros(8)], [zeros(9)])).toThrow(/outputs.*length 8 .*length 9/);
});

it("refuses a plan's own array out of place, through any view", async () => {
  using plan = await createConvolution({ shape: [4] });
  const [a, b] = plan.arrays;
  expect(() => plan.convolve(b, a)).toThrow(/inputs\[0\].*got arrays\[1\]/);
  expect(() => plan.convolve(zeros(8), a.subarray(0))).toThrow(/inputs\[1\].*got arrays\[0\]/);
  expect(() => plan.convolve(a, b, b)).toThrow(/outputs\[0\]/);
});

it("points to convolveAll for other multipliers", async () => {
  using plan = await createConvolution({ shape: [4], multiplier: [[{ left: 0, right: 0 }]] });
  expect(() => plan.convolve(zeros(8), zeros(8))).toThrow(/Use convolveAll/);
});

it("refuses use after disposal", async () => {
  const fft = await createFft({ shape: [4] });
  const plan = await createConvolution({ shape: [4] });
  fft.dispose();
  plan.dispose();
  const x = zeros(8);
  for (const use of [
    () => fft.forward(x),
    () => fft.inverse(x),
    () => plan.convolve(x, x),
    () => plan.convolveAll([x, x]),
  ])
    expect(use).toThrow(expect.objectContaining({ code: "DISPOSED" }));
});

it.each([[[2 ** 31]], [[Number.MAX_SAFE_INTEGER]], [[1e5, 1e5]], [[1, 2 ** 31]], [[2000, 2000, 2000]]])(
  "refuses the oversized shape %j at once, and keeps no memory",
  async (shape) => {
    (await createFft({ shape: [1] })).dispose();
    const before = pooledBytes();
    const start = performance.now();
    const refusal = { code: "OUT_OF_MEMORY" };
    await expect(createFft({ shape })).rejects.toMatchObject(refusal);
    for (const padding of ["implicit", "explicit"] as const)
      await expect(createConvolution({ shape, padding })).rejects.toMatchObject(refusal);
    expect(performance.now() - start).toBeLessThan(2000);
    expect(pooledBytes()).toBe(before);
  },
);
