import { describe, expect, it } from "vitest";
import { type PeriodicCase, restoreFlow } from "../../../src/index.js";
import { type Change, evolve, meanSquare, PLANE, QUIET, SPACE, STIRRED, STIRRED_3D, start } from "./boxes.js";

const RANDOM = { wavenumbers: [1, 2.5], amplitude: 0.7, correlationTime: 0.3 };
const POWER = { wavenumbers: [1, 2.5], power: 0.3 };
const FLAT = { ...PLANE, initial: STIRRED };
const SOLID = { ...SPACE, initial: STIRRED_3D };

describe("forcing of a band", () => {
  it.each([PLANE, SPACE, { ...SPACE, distortion: { x: 2, y: 0.5 } }])(
    "is real and solenoidal at the set rms amplitude (%#)",
    async (base) => {
      const flow = await evolve(base, {
        viscosity: 0,
        advection: "none",
        forcing: { wavenumbers: [1, 2.5], amplitude: 0.7 },
      });
      const names = base === PLANE ? (["u", "v"] as const) : (["u", "v", "w"] as const);
      expect(names.reduce((sum, name) => sum + meanSquare(flow, name), 0)).toBeCloseTo(0.49, 12);
      expect(meanSquare(flow, "pressure")).toBeLessThan(1e-28);
    },
  );

  it.each([FLAT, SOLID])("adds energy at the set power (%#)", async (base) => {
    const before = (await start(base)).diagnostics().kineticEnergy;
    expect((await evolve(base, { viscosity: 0, forcing: POWER })).diagnostics().kineticEnergy - before).toBeCloseTo(
      0.3,
      7,
    );
  });
});

describe.each<[string, PeriodicCase]>([
  ["random forcing", { ...FLAT, beta: 2, forcing: RANDOM, seed: 7, filter: "exponential" }],
  [
    "random shifts",
    { ...SOLID, dealias: "phase-shift", phaseShift: "random", forcing: RANDOM, time: { scheme: "rk4" } },
  ],
  ["power forcing", { ...SOLID, dealias: "pad", advection: "alternating", forcing: { ...POWER, power: 9 } }],
  ["strain", { ...SOLID, strain: { x: "sin(t)", z: "-sin(t)" }, time: { scheme: "rk3" } }],
  [
    "buoyancy",
    {
      ...PLANE,
      temperature: { diffusivity: 0.1, buoyancy: { y: 1 } },
      initial: { temperature: "sin(x + 2*y)" },
      force: { u: "9*sin(2*y + t)" },
      time: { scheme: "cnab2" },
    },
  ],
])("an automatic run with %s", (_, base) => {
  it("has the same bits on both backends, when observed, and after a resume", async () => {
    const [plain, observed, js] = [await start(base), await start(base), await start(base, {}, { backend: "js" })];
    for (let i = 0; i < 15; i++) {
      observed.step();
      observed.field("pressure");
      observed.diagnostics();
    }
    const resumed = await restoreFlow(observed.checkpoint(), QUIET);
    plain.step(40);
    for (const flow of [observed, js, resumed]) {
      flow.step(40 - flow.steps);
      expect(flow.time).toBe(plain.time);
      for (const name of plain.fieldNames) expect(flow.field(name as "u").data).toEqual(plain.field(name).data);
    }
  });
});

it("gives another run for another seed", async () => {
  const [a, b] = await Promise.all([1, 2].map((seed) => evolve(PLANE, { forcing: RANDOM, seed }, 0.1)));
  expect(a.field("u").data).not.toEqual(b.field("u").data);
});

it.each<[string, PeriodicCase, Change]>([
  ["points.z", SPACE, { points: PLANE.points }],
  ["points.x", PLANE, { points: { x: 0, y: 4 } }],
  ["viscosity", PLANE, { viscosity: -1 }],
  ["beta", SPACE, { beta: 1 }],
  ["advection", SPACE, { advection: "flux" }],
  ["advection", PLANE, { advection: "rogallo" }],
  ["initial.w", PLANE, { initial: { w: 1 } }],
  ["strain", PLANE, { strain: { x: 1, y: -1 } }],
  ["strain", SPACE, { strain: { x: "t" } }],
  ["forcing", SPACE, { strain: { x: 1, y: -1 }, forcing: RANDOM }],
  ["distortion", SPACE, { distortion: { x: 2 } }],
  ["phaseShift", PLANE, { phaseShift: "random" }],
  ["seed", PLANE, { seed: 0.5 }],
  ["forcing", PLANE, { forcing: { ...RANDOM, power: 1 } }],
  ["forcing.wavenumbers", PLANE, { forcing: { ...RANDOM, wavenumbers: [50, 60] } }],
  ["forcing.power", PLANE, { forcing: POWER }],
])("refuses a bad %s by name (%#)", async (key, base, change) => {
  await expect(evolve(base, change)).rejects.toMatchObject({ name: "WhorlError", key });
});
