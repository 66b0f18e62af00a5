import { describe, expect, it } from "vitest";
import { createConvolution, type Multiplier } from "../../src/transforms/index.js";
import { directConvolution, type Modes, randomModes } from "./direct-convolution.js";
import { energy, noise, relativeError, sameBits, tolerance } from "./direct-dft.js";

const PADDINGS = ["implicit", "explicit"] as const;
const PRODUCT: Multiplier = [[{ left: 0, right: 1 }]];
const MULTIPLIERS: Record<string, Multiplier> = {
  "a square": [[{ left: 0, right: 0 }]],
  "a correlation": [[{ left: 0, right: 1, conjugate: true }]],
  "four inputs and one output": [
    [
      { left: 0, right: 2, factor: 0.5 },
      { left: 3, right: 1, factor: -2, conjugate: true },
    ],
  ],
  "two inputs and three outputs": [
    [{ left: 0, right: 0 }],
    [{ left: 1, right: 0, factor: 3 }],
    [
      { left: 1, right: 1, conjugate: true },
      { left: 0, right: 0, factor: -1 },
    ],
  ],
};

/** The complex kind, and the Hermitian with each choice of layouts. */
function variants(text: string): Modes[] {
  const shape = text.split("x").map(Number);
  const layoutOf = (bits: number): Modes["layout"] =>
    shape.map((_, axis) => ((bits >> axis) & 1 ? "nyquist" : "compact"));
  const hermitian = Array.from(
    { length: 1 << shape.length },
    (_, bits): Modes => ({ shape, kind: "hermitian", layout: layoutOf(bits) }),
  );
  return [{ shape, kind: "complex", layout: layoutOf(0) }, ...hermitian];
}

async function expectDirectSums(modes: Modes, multiplier: Multiplier): Promise<void> {
  const count = 1 + Math.max(...multiplier.flat().flatMap(({ left, right }) => [left, right]));
  const originals = Array.from({ length: count }, (_, i) => randomModes(modes, 11 + i));
  const inputs = originals.map((input) => input.slice());
  const expected = directConvolution(modes, multiplier, inputs);
  for (const padding of PADDINGS) {
    const label = JSON.stringify({ ...modes, padding });
    using wasm = await createConvolution({ ...modes, multiplier, padding });
    using js = await createConvolution({ ...modes, multiplier, padding, backend: "js" });
    // Nothing may be left over from an earlier call.
    const outputs = wasm.convolveAll(inputs.map((input) => input.map(() => Number.NaN)));
    expect(wasm.convolveAll(inputs, outputs)).toBe(outputs);
    const twins = js.convolveAll(inputs);
    expected.forEach((sums, i) => {
      // A sum may cancel, and its rounding error is then set by the size of its terms.
      const terms = Math.min(...inputs.map(energy));
      const cancellation = Math.max(1, terms / Math.sqrt(energy(sums)));
      // Three transforms, each of fewer than 4·length points.
      expect(relativeError(outputs[i], sums), label).toBeLessThan(3 * cancellation * tolerance(4 * wasm.length));
      expect(sameBits(twins[i], outputs[i]), `bits of ${label}`).toBe(true);
    });
    expect(
      inputs.every((input, i) => sameBits(input, originals[i])),
      `inputs of ${label}`,
    ).toBe(true);
  }
}

describe("every kind, layout, padding and back end matches direct summation", () => {
  const lines = [...Array.from({ length: 20 }, (_, i) => `${i + 1}`), "47", "64", "101", "256"];
  const grids = "1x1 1x4 4x1 2x2 3x5 4x4 7x6 6x7 8x11 13x9 1x1x1 2x1x3 1x3x1 2x2x2 3x3x3 4x3x2 7x2x2 2x7x2 2x2x7";
  it.each([...lines, ...grids.split(" ")])("for m = %s", async (shape) => {
    for (const modes of variants(shape)) await expectDirectSums(modes, PRODUCT);
  });

  it.each(Object.keys(MULTIPLIERS))("for %s", async (name) => {
    for (const modes of ["7", "8", "3x4", "7x3", "2x3x2"].flatMap(variants))
      await expectDirectSums(modes, MULTIPLIERS[name]);
  });
});

it.each(["5000", "70x45", "300x7", "5x600", "11x12x13"])(
  "gives the same with either padding for m = %s",
  async (shape) => {
    const all = variants(shape);
    for (const modes of [all[0], all[1], all[all.length - 1]]) {
      using implicit = await createConvolution(modes);
      using explicit = await createConvolution({ ...modes, padding: "explicit" });
      const [a, b] = [1, 2].map((seed) => randomModes(modes, seed));
      expect(relativeError(implicit.convolve(a, b), explicit.convolve(a, b))).toBeLessThan(tolerance(implicit.length));
    }
  },
);

describe.each(PADDINGS)("with %s padding", (padding) => {
  it.each([
    [3, "compact", [59, 0, 20, -18, 3, 12]],
    [2, "nyquist", [59, 0, 20, -18, 0, 0]],
  ] as const)(
    "convolves Roberts and Bowman's [1, 2 + 3i, 4] with itself for m = %i, %s",
    async (m, layout, expected) => {
      const { convolve } = await createConvolution({ shape: [m], kind: "hermitian", layout, padding });
      const data = Float64Array.of(1, 0, 2, 3, 4, 0);
      expect(relativeError(convolve(data, data), Float64Array.from(expected))).toBeLessThan(tolerance(9));
    },
  );

  it("may overwrite an input of the user's", async () => {
    using plan = await createConvolution({ shape: [5, 6], padding });
    const [a, b] = [1, 2].map((seed) => noise(plan.length, seed));
    const expected = plan.convolve(a, b);
    expect(plan.convolve(a, b, b)).toEqual(expected);
  });
});

it.each(["9", "4x5", "3x2x4"])("gives the same bits in its own arrays for m = %s", async (shape) => {
  for (const modes of variants(shape)) {
    using plan = await createConvolution({ ...modes, multiplier: MULTIPLIERS["two inputs and three outputs"] });
    const inputs = [1, 2].map((seed) => randomModes(modes, seed));
    const expected = plan.convolveAll(inputs);
    for (const i of [0, 1]) plan.arrays[i].set(inputs[i]);
    plan.convolveAll(plan.arrays.slice(0, 2), plan.arrays);
    expect(plan.arrays).toEqual(expected);
  }
});

// Roberts & Bowman (2018), section 4.
it.each([
  ["complex", [512, 512], 1 / 2],
  ["complex", [64, 64, 64], 1 / 4],
  ["hermitian", [512, 512], 2 / 3],
  ["hermitian", [64, 64, 64], 4 / 9],
] as const)(
  "holds the published share of explicit padding's memory, within a twentieth: %s %j",
  async (kind, shape, share) => {
    using implicit = await createConvolution({ shape, kind });
    using explicit = await createConvolution({ shape, kind, padding: "explicit" });
    expect(Math.abs(implicit.bytes / explicit.bytes / share - 1)).toBeLessThan(0.05);
  },
);
