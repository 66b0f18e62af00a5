import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Binary, Unary } from "../../src/runtime/elementary-operations.js";
import { Heap } from "../../src/runtime/heap.js";
import { binaryFunctions, unaryFunctions } from "../../src/runtime/js/elementwise.js";

const SPECIAL = [0, -0, 1, -1, 0.5, 2, 3, -3, 0.25, 710, -745, Infinity, -Infinity, Number.NaN];
const SENTINEL = 42;
const moderate = fc.noBias(fc.integer()).map((whole) => whole / 3e8);
const values = [...SPECIAL, ...fc.sample(fc.oneof(fc.double(), moderate), { seed: 2, numRuns: 2001 })];

function members(enumeration: object): [string, number][] {
  return Object.entries(enumeration).filter(([, code]) => typeof code === "number");
}

describe.each(["wasm", "js"] as const)("elementwise kernels on %s", async (backend) => {
  const heap = await Heap.create({ backend });
  const count = values.length;

  it.each(members(Unary))("%s gives the bits of its scalar function, in place", (_, operation: Unary) => {
    const block = heap.store([SENTINEL, ...values, SENTINEL]);
    heap.kernels.mapUnary(operation, count, block + 1, block + 1);
    const expected = values.map((value) => unaryFunctions[operation](value));
    expect([...heap.read(block, count + 2)]).toEqual([SENTINEL, ...expected, SENTINEL]);
  });

  it.each(members(Binary))("%s gives the bits of its scalar function, with any broadcast", (_, operation: Binary) => {
    const [source, out] = [heap.store([...values, ...SPECIAL]), heap.allocate(count + 1)];
    heap.f64[out + count] = SENTINEL;
    for (const [leftStride, rightStride] of [
      [1, 1],
      [0, 1],
      [1, 0],
    ]) {
      for (let offset = 0; offset < SPECIAL.length; offset++) {
        const [left, right] = leftStride === 0 ? [source + offset, source] : [source, source + offset];
        heap.kernels.mapBinary(operation, count, left, leftStride, right, rightStride, out);
        const expected = values.map((_, i) =>
          binaryFunctions[operation](heap.f64[left + i * leftStride], heap.f64[right + i * rightStride]),
        );
        expect(expected.findIndex((value, i) => !Object.is(value, heap.f64[out + i]))).toBe(-1);
      }
    }
    expect(heap.f64[out + count]).toBe(SENTINEL);
  });

  it("finds the first value that is not finite, and looks no further than asked", () => {
    for (const bad of [Number.NaN, Infinity, -Infinity]) {
      for (let index = 0; index < 7; index++) {
        const block = heap.store(Array.from({ length: 8 }, (_, i) => (i < index ? Number.MAX_VALUE : bad)));
        expect(heap.kernels.findNonFinite(7, block)).toBe(index);
        expect(heap.kernels.findNonFinite(index, block)).toBe(-1);
      }
    }
  });
});
