import { setTimeout as pause } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, it } from "vitest";
import { type Lease, pooledBytes, withLease } from "../../src/runtime/pool.js";

const LARGE = 5 << 20;

const block = (length: number): Promise<{ lease: Lease; view: Float64Array }> =>
  withLease({}, (lease) => ({ lease, view: lease.view(lease.allocate(length), length) }));

it("hands out zeroed, aligned, separate blocks, and joins them when they return", async () => {
  const first = await block(1 << 20);
  first.lease.dispose();
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 500 }), fc.nat(20)), { minLength: 30, maxLength: 60 });
  const property = fc.asyncProperty(steps, async (list) => {
    const live: Awaited<ReturnType<typeof block>>[] = [];
    for (const [length, victim] of list) {
      const { lease, view } = await block(length);
      expect([view.byteOffset % 64, view.some((value) => value !== 0)]).toEqual([0, false]);
      live.push({ lease, view: view.fill(view.byteOffset) });
      live.splice(victim, 1)[0]?.lease.dispose();
    }
    for (const { lease, view } of live) {
      expect(view.every((value) => value === view.byteOffset)).toBe(true);
      lease.dispose();
      lease.dispose();
    }
    const whole = await block(1 << 20);
    whole.lease.dispose();
    expect(whole.view.byteOffset).toBe(first.view.byteOffset);
  });
  await fc.assert(property, { seed: 5, numRuns: 20 });
});

it("gives back a large memory on disposal, and when a build fails", async () => {
  const before = pooledBytes();
  const { lease } = await block(LARGE);
  expect(pooledBytes()).toBeGreaterThan(before + 8 * LARGE);
  lease.dispose();
  expect(pooledBytes()).toBe(before);
  const failing = withLease({}, (each) => {
    each.allocate(LARGE);
    throw new Error("no plan");
  });
  await expect(failing).rejects.toThrow("no plan");
  expect(pooledBytes()).toBe(before);
  (await block(1)).lease.dispose();
});

it("frees a forgotten plan, but not while a view of it is held", async () => {
  setFlagsFromString("--expose-gc");
  const gc: () => void = runInNewContext("gc");
  const before = pooledBytes();
  const collect = async (rounds: number): Promise<void> => {
    for (let i = 0; i < rounds && pooledBytes() > before; i++) await pause(5).then(() => gc());
  };
  const held: Float64Array[] = [];
  await block(LARGE).then(({ view }) => held.push(view));
  await collect(4);
  expect(pooledBytes()).toBeGreaterThan(before);
  held.pop();
  await collect(50);
  expect(pooledBytes()).toBe(before);
});
