import { expect, it } from "vitest";
import type { RectangleCase, Scheme } from "../../../src/case/types.js";
import { errorOf } from "../../../src/cli/verify/benchmark.js";
import { METHOD_BENCHMARKS } from "../../../src/cli/verify/methods.js";
import { restoreFlow } from "../../../src/flows/create.js";
import { fieldError, WAVES } from "./exact-solutions.js";
import { CAVITY, quietFlow } from "./variants.js";

export async function expectBenchmark(name: string): Promise<void> {
  const comparisons = (await METHOD_BENCHMARKS.find((benchmark) => benchmark.name === name)?.run()) ?? [];
  expect(comparisons).not.toHaveLength(0);
  for (const comparison of comparisons)
    expect.soft(errorOf(comparison), comparison.quantity).toBeLessThan(comparison.tolerance);
}

/** What every method that reads the level before must do. */
export function checkLaggedMethod(variant: Partial<RectangleCase>, order: number): void {
  it.each<Scheme>(["sbdf1", "sbdf2", "sbdf3", "sbdf4", "cnab2", "rk3"])(
    "has its order in time with %s",
    async (scheme) => {
      const errors: number[] = [];
      for (const steps of [100, 200]) {
        const time = { step: 0.5 / steps, scheme };
        const flow = await quietFlow({ ...WAVES.flowCase, ...variant, points: { x: 15, y: 16 }, time });
        flow.step(steps);
        errors.push(fieldError(flow, WAVES, "u"));
      }
      expect(Math.abs(Math.log2(errors[0] / errors[1]) - (scheme === "sbdf1" ? 1 : order))).toBeLessThan(0.2);
    },
  );

  it.each<Scheme>(["sbdf3", "rk3"])("keeps its bits through a landing and a resume with %s", async (scheme) => {
    const flowCase = { ...CAVITY, ...variant, time: { scheme } };
    const [straight, paused] = [await quietFlow(flowCase), await quietFlow(flowCase)];
    await paused.run({ until: 0.3217 });
    const resumed = await restoreFlow(paused.checkpoint(), { onWarning: () => {} });
    for (const flow of [straight, paused, resumed]) await flow.run({ until: 1 });
    expect(paused.field("u").data).toEqual(straight.field("u").data);
    expect(resumed.field("u").data).toEqual(straight.field("u").data);
  });

  it("convects heat as the stream function does", async () => {
    const heated: RectangleCase = {
      ...CAVITY,
      viscosity: 0.071,
      temperature: { diffusivity: 0.1, buoyancy: { y: 7.1 } },
      walls: { left: { temperature: 0.5 }, right: { temperature: -0.5 } },
      time: { step: 0.005 },
    };
    const [flow, reference] = [await quietFlow({ ...heated, ...variant }), await quietFlow(heated)];
    for (const each of [flow, reference]) each.step(1000);
    const point = { x: 0.2, y: 0.5 };
    // The plain projection keeps an error of order Δt in a steady state.
    const tolerance = variant.pressureCorrection === "none" ? 0.02 : 1e-5;
    expect(Math.abs(flow.sample("v", point) / reference.sample("v", point) - 1)).toBeLessThan(tolerance);
  });

  it.each<[string, Partial<RectangleCase>]>([
    ["cornerSubtraction", { cornerSubtraction: true }],
    ["walls.left.slip", { walls: { left: { slip: true } } }],
  ])("refuses %s by name", async (key, change) => {
    await expect(quietFlow({ ...CAVITY, ...variant, ...change })).rejects.toMatchObject({ code: "UNSUPPORTED", key });
  });
}
