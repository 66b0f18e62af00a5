import { describe, expect, it } from "vitest";
import type { RectangleCase } from "../../../src/case/types.js";
import { domainMean, fieldError, KOVASZNAY, WAVES } from "./exact-solutions.js";
import { FIELD_NAMES, quietFlow, VARIANTS } from "./variants.js";

describe.each(VARIANTS)("%s", (_, variant) => {
  const waves = async (x: number, y: number, changes: Partial<RectangleCase> = {}) => {
    const time = { scheme: "sbdf4", step: 2.5e-4 } as const;
    const flow = await quietFlow({ ...WAVES.flowCase, ...variant, points: { x, y }, time, ...changes });
    await flow.run({ until: 0.02 });
    return flow;
  };
  const kovasznay = async (x: number, y: number) => {
    const flow = await quietFlow({ ...KOVASZNAY.flowCase, ...variant, points: { x, y }, time: { step: 0.002 } });
    await flow.run({ until: 2 });
    return flow;
  };

  it.each([
    ["Kovasznay flow", KOVASZNAY, kovasznay],
    ["travelling waves", WAVES, waves],
  ] as const)("converges exponentially to 1e-10 in every field of %s", async (_, exact, solve) => {
    const flows = await Promise.all([9, 13, 17, 25].map((points) => solve(points, points + 1)));
    for (const name of FIELD_NAMES) {
      const errors = flows.map((flow) => fieldError(flow, exact, name));
      expect.soft(errors[1], name).toBeLessThan(errors[0] / 30);
      expect.soft(errors[2], name).toBeLessThan(Math.max(errors[1] / 30, 1e-10));
      expect.soft(errors[3], name).toBeLessThan(1e-10);
    }
  });

  it.each([
    [22, 22, "none"],
    [23, 23, "none"],
    [24, 21, "none"],
    [22, 23, "pad"],
    [23, 24, "pad"],
  ] as const)("is exact to 1e-10 on %i × %i points with dealias %s", async (x, y, dealias) => {
    const flow = await waves(x, y, { dealias });
    for (const name of FIELD_NAMES) expect.soft(fieldError(flow, WAVES, name), name).toBeLessThan(1e-10);
  });

  it("recovers the velocity from an initial vorticity", async () => {
    const flow = await waves(23, 22, { initial: { vorticity: WAVES.fields.vorticity } });
    for (const name of FIELD_NAMES) expect.soft(fieldError(flow, WAVES, name), name).toBeLessThan(1e-10);
  });

  it("samples between nodes, and integrates energy and enstrophy, to 1e-10", async () => {
    const flow = await waves(27, 26);
    const { u, v, vorticity } = WAVES.fields;
    const [point, t] = [{ x: 1.234, y: -0.567 }, flow.time];
    for (const name of ["u", "v", "vorticity"] as const) {
      expect(flow.sample(name, point)).toBeCloseTo(WAVES.fields[name]({ ...point, t }), 10);
    }
    const { kineticEnergy, enstrophy } = flow.diagnostics();
    expect(kineticEnergy).toBeCloseTo(
      domainMean(WAVES, (p) => (u(p) ** 2 + v(p) ** 2) / 2, t),
      10,
    );
    expect(enstrophy).toBeCloseTo(
      domainMean(WAVES, (p) => vorticity(p) ** 2 / 2, t),
      10,
    );
  });
});
