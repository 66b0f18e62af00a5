import { describe, expect, it } from "vitest";
import { assembleFlow } from "../../../src/flows/create.js";
import { createFlow, type DuctCase, type DuctFlow, restoreFlow } from "../../../src/index.js";
import { errorOf, heatedStream, manufactured } from "./manufactured.js";

const QUIET = { onWarning: (): void => {} };
const ROUGH: DuctCase = {
  geometry: "duct",
  domain: { x: [0, 1], y: [0, 2], z: [0, 3] },
  points: { x: 9, y: 10, z: 7 },
  viscosity: 0.05,
  drive: { bulkVelocity: 0.7 },
  walls: { top: { u: "1 + sin(2*pi*z/3)", w: "cos(2*pi*z/3 + t)" } },
  force: { u: "sin(40*x*y + 9*z)", v: "cos(31*x + 17*y*z)", w: "sin(23*x*z - 50*y)" },
};

async function runTo(flowCase: DuctCase, until: number): Promise<DuctFlow> {
  const flow = await createFlow(flowCase, QUIET);
  await flow.run({ until });
  return flow;
}

describe("a duct", () => {
  it.each([
    ["influence-matrix", undefined, "sbdf3", 3],
    ["influence-matrix", undefined, "rk3", 2],
    ["projection", "rotational", "sbdf2", 2],
    ["projection", "none", "sbdf1", 1],
  ] as const)("has its order in time by %s, %s, %s", async (method, pressureCorrection, scheme, order) => {
    const error = async (step: number): Promise<number> =>
      errorOf(
        await runTo(
          manufactured({ method, pressureCorrection, points: { x: 12, y: 11, z: 4 }, time: { scheme, step } }),
          0.3,
        ),
        "w",
      );
    expect(Math.log2((await error(0.01)) / (await error(0.005)))).toBeGreaterThan(order - 0.25);
  });

  it.each(["truncate", "pad", "none"] as const)("converges spectrally with dealias = %s", async (dealias) => {
    const at = (x: number): Promise<DuctFlow> =>
      runTo(manufactured({ dealias, points: { x, y: x - 1, z: 6 }, time: { step: 2e-4 } }), 0.002);
    const [coarse, fine] = [await at(8), await at(16)];
    for (const name of ["u", "v", "w", "pressure"] as const) {
      expect(errorOf(fine, name)).toBeLessThan(1e-8);
      expect(errorOf(fine, name)).toBeLessThan(1e-4 * errorOf(coarse, name));
    }
  });

  it.each([
    [9, 10, 7, 0.01],
    [8, 8, 4, 1e-7],
    [9, 9, 1, 0.01],
  ])("keeps divergence at rounding level under rough data on %i × %i × %i points", async (x, y, z, step) => {
    const flow = await createFlow({ ...ROUGH, points: { x, y, z }, time: { step } }, QUIET);
    flow.step(6);
    expect(flow.diagnostics().maxDivergence).toBeLessThan(1e-10);
    expect(flow.diagnostics().bulkVelocity).toBeCloseTo(0.7, 13);
  });

  it("leaves divergence without the correction", async () => {
    const flow = await assembleFlow(ROUGH, QUIET, { correction: false });
    flow.step(6);
    expect(flow.diagnostics().maxDivergence).toBeGreaterThan(1e-4);
  });

  it("carries temperature between walls of both kinds, and feels its buoyancy", async () => {
    const { flowCase, exact } = heatedStream();
    const flow = await runTo(flowCase, 0.05);
    const point = { x: 0.2, y: 0.4, z: 2.5 };
    expect(flow.sample("temperature", point)).toBeCloseTo(exact(0.2, 0.4, 2.5, 0.05), 8);
    expect(flow.sample("w", point)).toBeCloseTo(1, 8);
  });

  it("reads the vorticity, energy and dissipation of a known field", async () => {
    const flow = await createFlow({ ...ROUGH, drive: undefined, walls: {}, initial: { w: "x*y" } }, QUIET);
    const point = { x: 0.3, y: 0.4, z: 1 };
    expect(flow.sample("vorticityX", point)).toBeCloseTo(0.3, 12);
    expect(flow.sample("vorticity", point)).toBeCloseTo(0.5, 12);
    expect(flow.diagnostics().kineticEnergy).toBeCloseTo(2 / 9, 12);
    expect(flow.diagnostics().enstrophy).toBeCloseTo(5 / 6, 12);
    expect(flow.diagnostics().dissipation).toBeCloseTo((0.05 * 5) / 3, 12);
  });

  it("starts from the fields of another grid", async () => {
    const first = await createFlow(manufactured({}), QUIET);
    const initial = { u: first.field("u"), v: first.field("v"), w: first.field("w") };
    expect(
      errorOf(await createFlow(manufactured({ initial, points: { x: 16, y: 17, z: 4 } }), QUIET), "u"),
    ).toBeLessThan(1e-9);
  });

  it.each(["influence-matrix", "projection"] as const)(
    "resumes with the same bits on the other back end by %s",
    async (method) => {
      const flow = await runTo(
        { ...ROUGH, method, temperature: { diffusivity: 0.1, buoyancy: { y: 1 } }, initial: { temperature: "x" } },
        0.05,
      );
      const resumed = await restoreFlow(flow.checkpoint(), { ...QUIET, backend: "js" });
      flow.field("pressure");
      for (const each of [flow, resumed]) each.step(5);
      expect(resumed.checkpoint()).toEqual(flow.checkpoint());
    },
  );

  it.each([
    [{ walls: { top: { slip: true } } }, "walls.top.slip"],
    [{ drive: { bulkVelocity: 1, pressureGradient: 1 } }, "got both"],
    [{ drive: { pressureGradient: "x" } }, "drive.pressureGradient"],
    [{ pressureCorrection: "none" }, "pressureCorrection"],
    [{ method: "projection", time: { scheme: "sbdf3" } }, "time.scheme"],
    [{ initial: { vorticity: 1 } }, "initial.vorticity"],
    [{ walls: { top: { v: "1 + sin(2*pi*z/3)" } } }, "net flux"],
  ])("refuses %j", async (changes, words) => {
    await expect(assembleFlow({ ...ROUGH, ...changes }, QUIET)).rejects.toThrow(words);
  });
});
