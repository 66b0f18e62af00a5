import { describe, expect, it } from "vitest";
import type { RectangleCase } from "../../src/case/types.js";
import type { Progress } from "../../src/flows/types.js";
import { SCHEMES } from "../../src/stepping/schemes.js";
import { distance, norm } from "../linalg/direct.js";
import { fieldError, WAVES } from "./rectangle/exact-solutions.js";
import { CAVITY, FIELD_NAMES, quietFlow, VARIANTS } from "./rectangle/variants.js";

describe.each(VARIANTS)("a run by %s", (_, variant) => {
  const cavity: RectangleCase = { ...CAVITY, ...variant };
  const waves: RectangleCase = { ...WAVES.flowCase, ...variant, points: { x: 17, y: 16 } };

  it("lands exactly on a time between two steps, with the solution of that time", async () => {
    const flow = await quietFlow({ ...waves, time: { scheme: "sbdf4", step: 0.002 } });
    for (const until of [0.0007, 0.0313, 0.0314, 0.1, 0.1 + 1e-9]) {
      expect(await flow.run({ until })).toMatchObject({ reason: "until", time: until });
      expect(flow.time).toBe(until);
      expect(fieldError(flow, WAVES, "u"), `t = ${until}`).toBeLessThan(1e-8);
    }
  });

  it.each([
    { scheme: "sbdf3", step: "auto" },
    { scheme: "sbdf4", step: 0.004 },
    { scheme: "cnab2", step: 0.004 },
    { scheme: "rk3", step: "auto" },
  ] as const)("keeps every bit when paused and read, with $scheme at step $step", async (time) => {
    const [straight, paused] = [await quietFlow({ ...waves, time }), await quietFlow({ ...waves, time })];
    await straight.run({ until: 0.15 });
    for (const until of [0, 0.001, 0.0137, 0.04, 0.04, 0.1111, 0.15]) {
      await paused.run({ until });
      for (const name of FIELD_NAMES) paused.field(name);
      paused.diagnostics();
    }
    expect(paused.steps).toBe(straight.steps);
    for (const name of FIELD_NAMES) expect(distance(paused.field(name).data, straight.field(name).data), name).toBe(0);
  });

  it("stops as steady only once the velocity changes more slowly than asked", async () => {
    const flow = await quietFlow(cavity);
    expect((await flow.run({ steady: 1e-6, until: 1 })).reason).toBe("until");
    expect((await flow.run({ steady: 1e-6, until: 200 })).reason).toBe("steady");
    const velocity = () => [...flow.field("u").data, ...flow.field("v").data];
    const [before, start] = [velocity(), flow.time];
    flow.step();
    const change = distance(velocity(), before) / (flow.time - start);
    expect(change).toBeLessThan(1e-6);
    expect(change).toBeGreaterThan(5e-7);
  });

  it("follows an unsteady solution with the automatic step", async () => {
    const flow = await quietFlow(waves);
    await flow.run({ until: 1 });
    expect(fieldError(flow, WAVES, "u")).toBeLessThan(1e-4);
    expect(flow.steps).toBeLessThan(500);
  });

  it("shortens the automatic step to hold the CFL limit as the lid speeds up", async () => {
    const flow = await quietFlow({ ...cavity, walls: { top: { u: "(1 + t) * 16 * x^2 * (1 - x)^2" } } });
    const early = await flow.run({ until: 1.5 });
    while (flow.time < 5) {
      flow.step(10);
      expect(flow.diagnostics().cfl).toBeLessThanOrEqual(SCHEMES.sbdf3.cflLimit);
    }
    expect((await flow.run({ until: 6 })).step).toBeLessThan(early.step);
  });

  it("stops a blow-up with the time, the CFL number and a remedy, and shows no NaN", async () => {
    const flow = await quietFlow({ ...cavity, viscosity: 1e-4, time: { step: 0.5 } });
    await expect(flow.run({ until: 1000 })).rejects.toMatchObject({
      code: "BLOW_UP",
      message: expect.stringMatching(/t = [\d.]+ .*CFL number reached \d.*Lower time\.step below \d/),
    });
    for (const name of FIELD_NAMES) expect(norm(flow.field(name).data), name).toBeLessThan(Infinity);
    // JSON writes null for what is not finite.
    expect(JSON.stringify(flow.diagnostics())).not.toContain("null");
  });

  it("warns once when under-resolved, and says so in every result", async () => {
    const heard: string[] = [];
    const coarse = { ...cavity, points: { x: 11, y: 11 }, viscosity: 1e-3 };
    const flow = await quietFlow(coarse, { onWarning: (message) => heard.push(message) });
    const warning = [expect.stringMatching(/under-resolved.*Add points/)];
    for (const until of [0.5, 1]) expect((await flow.run({ until })).warnings).toEqual(warning);
    expect(heard).toEqual(warning);
  });

  it("can be aborted from a timer, and then goes on as if it had not been", async () => {
    const [flow, straight] = [await quietFlow(cavity), await quietFlow(cavity)];
    await expect(flow.run({ signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ code: "ABORTED" });
    flow.step(5);
    straight.step(flow.steps);
    expect(distance(flow.field("u").data, straight.field("u").data)).toBe(0);
  });
});

describe("a run", () => {
  it("takes no step under a signal that is already aborted", async () => {
    const flow = await quietFlow(CAVITY);
    await expect(flow.run({ until: 1, signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "ABORTED" });
    expect(flow.steps).toBe(0);
  });

  it("reports its end as progress, with no extra step for rounding in the clock", async () => {
    const reports: Progress[] = [];
    const flow = await quietFlow({ ...CAVITY, time: { step: 0.01 } });
    await flow.run({ until: 0.1 + 0.2, onProgress: (progress) => reports.push(progress) });
    expect(reports.at(-1)).toMatchObject({ time: 0.1 + 0.2, steps: 30, step: 0.01 });
  });
});
