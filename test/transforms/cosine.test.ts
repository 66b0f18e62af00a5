import { describe, expect, it } from "vitest";
import { Heap } from "../../src/runtime/heap.js";
import { createChebyshevTransform, createCosineTransform, createSineTransform } from "../../src/transforms/index.js";
import { ChebyshevAnalysis } from "../../src/transforms/line-chebyshev.js";

type Entry = (n: number, k: number, j: number) => number;
const cos = (p: number, q: number): number => Math.cos((Math.PI * (p % (2 * q))) / q);
const sin = (p: number, q: number): number => Math.sin((Math.PI * (p % (2 * q))) / q);
const ends = (n: number, j: number): number => (j === 0 || j === n - 1 ? 1 : 2);
const chebyshev: Entry = (n, k, j) => (ends(n, k) * ends(n, j) * cos(k * (n - 1 - j), n - 1)) / (2 * n - 2);
const DEFINITIONS: [string, 1 | 2 | 3 | 4, Entry][] = [
  ["cosine", 1, (n, k, j) => ends(n, j) * cos(j * k, n - 1)],
  ["cosine", 2, (n, k, j) => 2 * cos(k * (2 * j + 1), 2 * n)],
  ["cosine", 3, (n, k, j) => (j === 0 ? 1 : 2) * cos(j * (2 * k + 1), 2 * n)],
  ["cosine", 4, (n, k, j) => 2 * cos((2 * j + 1) * (2 * k + 1), 4 * n)],
  ["sine", 1, (n, k, j) => 2 * sin((j + 1) * (k + 1), n + 1)],
  ["sine", 2, (n, k, j) => 2 * sin((k + 1) * (2 * j + 1), 2 * n)],
  ["sine", 3, (n, k, j) => (j === n - 1 ? 1 : 2) * sin((j + 1) * (2 * k + 1), 2 * n)],
  ["sine", 4, (n, k, j) => 2 * sin((2 * j + 1) * (2 * k + 1), 4 * n)],
  ["Chebyshev", 1, chebyshev],
];

const noise = (length: number): Float64Array => Float64Array.from({ length }, (_, i) => Math.sin(1 + 7.3 * i * i));
const error = (got: Float64Array, exact: Float64Array): number =>
  Math.hypot(...got.map((value, i) => value - exact[i])) / Math.hypot(...exact);

function direct(entry: Entry, shape: number[], input: Float64Array): Float64Array {
  let stride = 1;
  return shape.reduceRight((x, n) => {
    const y = x.map((_, at) => {
      const k = Math.floor(at / stride) % n;
      let sum = 0;
      for (let j = 0; j < n; j++) sum += entry(n, k, j) * x[at + (j - k) * stride];
      return sum;
    });
    stride *= n;
    return y;
  }, input);
}

describe.each(DEFINITIONS)("the %s transform of type %i", (name, type, entry) => {
  const create = (shape: number[], batch: number, backend: "wasm" | "js" = "wasm") =>
    name === "Chebyshev"
      ? createChebyshevTransform({ shape, batch, backend })
      : (name === "sine" ? createSineTransform : createCosineTransform)({ shape, type, batch, backend });

  it("matches the direct sum, and inverts it, to a few ε log n", async () => {
    const lengths = [...Array.from({ length: 66 }, (_, i) => i + 1), 94, 129, 256, 257];
    const shapes = [...lengths.map((n) => [n]), [5, 8], [47, 40], [3, 6, 7], [4, 4, 4]];
    for (const shape of shapes.slice(type === 1 && name !== "sine" ? 1 : 0)) {
      const count = shape.reduce((a, b) => a * b);
      const plan = await create(shape, 3);
      const x = noise(3 * count);
      const exact = direct(entry, shape, x);
      const bound = 2 * Number.EPSILON * Math.log2(4 * count);
      expect(error(plan.forward(x), exact), `${shape}`).toBeLessThan(bound);
      expect(error(plan.inverse(exact), x), `${shape}`).toBeLessThan(bound);
      expect(x).toEqual(noise(3 * count));
      plan.dispose();
    }
  });

  it("keeps its digits on long lines", async () => {
    for (const n of [16_384, 10_007]) {
      const plan = await create([n], 1);
      const x = noise(n);
      expect(error(plan.inverse(plan.forward(x)), x)).toBeLessThan(Number.EPSILON * Math.log2(n));
      plan.dispose();
    }
  });

  it("gives the same bits on both back ends, in its own arrays, and after a NaN", async () => {
    const [wasm, js] = [await create([9, 12], 2), await create([9, 12], 2, "js")];
    wasm.inverse(wasm.forward(noise(216).fill(Number.NaN)));
    wasm.values.set(noise(216));
    const expected = js.forward(noise(216));
    expect(wasm.forward(wasm.values, wasm.spectrum)).toEqual(expected);
    expect(wasm.inverse(wasm.spectrum, wasm.values)).toEqual(js.inverse(expected));
  });
});

it("analyses interleaved complex columns in place", async () => {
  const heap = await Heap.create();
  const at = heap.store([-1, 0, 1].flatMap((y) => [y, 2 * y * y - 1, 3, y * y]));
  new ChebyshevAnalysis(heap, 3).run(at, 4, 1, at, 4, 1, 4);
  expect(error(heap.read(at, 12), Float64Array.of(0, 0, 3, 0.5, 1, 0, 0, 0, 0, 1, 0, 0.5))).toBeLessThan(1e-15);
});

it("refuses bad types, lengths and arrays, and use after disposal", async () => {
  await expect(createCosineTransform({ shape: [4], type: 5 as 1 })).rejects.toThrow(/type.*1, 2, 3 or 4.*5/);
  await expect(createCosineTransform({ shape: [1], type: 1 })).rejects.toThrow(/shape\[0\]/);
  await expect(createChebyshevTransform({ shape: [4, 1] })).rejects.toThrow(/shape\[1\]/);
  const plan = await createSineTransform({ shape: [4] });
  expect(() => plan.forward(noise(5))).toThrow(/4.*5/);
  plan.dispose();
  expect(() => plan.forward(noise(4))).toThrow(/disposed/);
});
