import { expect, it } from "vitest";
import { pooledBytes } from "../../src/runtime/pool.js";
import * as transforms from "../../src/transforms/index.js";
import { livePlans } from "../browser/live-plans.js";

it.each(["wasm", "js"])("keeps 1,000 live %s plans correct while memory grows", async (backend) => {
  const { checked, error } = await livePlans(transforms, backend);
  expect(checked).toBe(1000);
  expect(error).toBeLessThan(1e-14);
});

it("creates and disposes of 10,000 plans in the same memory", async () => {
  const first = await transforms.createFft({ shape: [1 << 16] });
  const { buffer, byteOffset } = first.values;
  first.dispose();
  const before = pooledBytes();
  let total = 0;
  for (let i = 0; i < 10_000; i++) {
    const plan = await (i % 3 ? transforms.createFft : transforms.createConvolution)({ shape: [16 + (i % 100)] });
    total += plan.bytes;
    plan.dispose();
    if (i % 100 === 0) expect(pooledBytes()).toBe(before);
  }
  expect(total).toBeGreaterThan(2 * before);
  const last = await transforms.createFft({ shape: [1 << 16] });
  expect([last.values.buffer === buffer, last.values.byteOffset]).toEqual([true, byteOffset]);
  last.dispose();
});
