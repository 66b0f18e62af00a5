import { describe, expect, it } from "vitest";
import { createFlow, type Field, type RectangleCase, restoreFlow } from "../../../src/index.js";
import { resample, sliceField } from "../../../src/io/resample.js";

const QUIET = { onWarning: (): void => {} };
const BOX = {
  geometry: "rectangle",
  method: "staggered",
  domain: { x: [0.3, 2.1], y: [-0.4, 0.7] },
  points: { x: 14, y: 11 },
  viscosity: 0.1,
} satisfies RectangleCase;
const ROUGH = {
  ...BOX,
  walls: { top: { u: "1 + t" }, left: { u: "(1 + t) * (y + 0.4)^2 / 1.21" }, right: { u: "(1 + t) / 3", v: "y" } },
  force: { u: "3 * sin(40*x*y + t)", v: "cos(31*x - 17*y^2)" },
  initial: { vorticity: "sin(50*x*y)" },
} satisfies RectangleCase;

/** A Taylor–Green vortex, carried by a uniform flow that a force accelerates. */
const VORTEX = { u: "t + sin(x - t^2/2) * cos(y) * exp(-0.2*t)", v: "-cos(x - t^2/2) * sin(y) * exp(-0.2*t)" };
const walls = { left: VORTEX, right: VORTEX, bottom: VORTEX, top: VORTEX };
const CARRIED = { ...BOX, walls, initial: VORTEX, force: { u: "1 + y", v: "x" } } satisfies RectangleCase;
const END = 0.5;
const fade = Math.exp(-0.2 * END);
const shift = (END * END) / 2;
const EXACT = {
  u: (x: number, y: number) => END + Math.sin(x - shift) * Math.cos(y) * fade,
  v: (x: number, y: number) => -Math.cos(x - shift) * Math.sin(y) * fade,
  vorticity: (x: number, y: number) => 2 * Math.sin(x - shift) * Math.sin(y) * fade,
  streamFunction: (x: number, y: number) => END * y + Math.sin(x - shift) * Math.sin(y) * fade,
  pressure: (x: number, y: number) => x * y + ((Math.cos(2 * (x - shift)) + Math.cos(2 * y)) * fade * fade) / 4,
};

/**
 * The root mean square, after the mean is taken out of a field that has a free constant. The error of ω goes as h²/r
 * near a corner, which is not square integrable, so for ω it is the mean magnitude.
 */
function errorOf({ name, data, coords: { x, y } }: Field): number {
  const exact = EXACT[name as keyof typeof EXACT];
  const errors = data.map((value, at) => value - exact(x[at % x.length], y[Math.floor(at / x.length)]));
  if (name === "vorticity") return errors.reduce((sum, error) => sum + Math.abs(error), 0) / errors.length;
  const datum = /pressure|stream/.test(name) ? errors.reduce((sum, error) => sum + error) / errors.length : 0;
  return Math.sqrt(errors.reduce((sum, error) => sum + (error - datum) ** 2, 0) / errors.length);
}

const gap = (a: Float64Array, b: Float64Array): number => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

describe("the staggered method", () => {
  it("is of second order in every field and diagnostic", async () => {
    using spectral = await createFlow({ ...CARRIED, method: "stream-function", time: { step: 0.005 } }, QUIET);
    await spectral.run({ until: END });
    const errors: number[][] = [];
    for (const n of [4, 8]) {
      const points = { x: 5 * n + 1, y: 4 * n + 1 };
      using flow = await createFlow({ ...CARRIED, points, time: { step: 0.005 } }, QUIET);
      await flow.run({ until: END });
      errors.push([
        ...(Object.keys(EXACT) as (keyof typeof EXACT)[]).map((name) => errorOf(flow.field(name))),
        ...(["kineticEnergy", "enstrophy", "dissipation"] as const).map((name) =>
          Math.abs(flow.diagnostics()[name] - spectral.diagnostics()[name]),
        ),
      ]);
      expect(flow.sample("u", { x: 1.01, y: 0.13 })).toBeCloseTo(EXACT.u(1.01, 0.13), 3);
    }
    const orders = errors[0].map((error, k) => Math.log2(error / errors[1][k]));
    expect(Math.min(...orders), orders.join(" ")).toBeGreaterThan(1.85);
  });

  it.each([1e-2, 1e-9])("leaves ∇·u and ω − curl u at rounding level by both matrices, step %s", async (step) => {
    const results: Float64Array[] = [];
    for (const wallCondition of ["vorticity-definition", "continuity"] as const) {
      using flow = await createFlow({ ...ROUGH, wallCondition, time: { step } }, QUIET);
      flow.step(12);
      expect(flow.diagnostics().maxDivergence).toBeLessThan(1e-11);
      const [psi, omega, u] = (["streamFunction", "vorticity", "u"] as const).map((name) => flow.field(name).data);
      const [hx, hy] = [1.8 / 13, 0.11];
      for (let j = 1; j < 11; j++) {
        for (let at = 14 * j + 1; at < 14 * j + 13; at++) {
          const above = j < 10 ? psi[at + 14] : psi[at - 14] + 2 * hy * u[at];
          const curl =
            (2 * psi[at] - psi[at - 1] - psi[at + 1]) / hx ** 2 + (2 * psi[at] - psi[at - 14] - above) / hy ** 2;
          expect(Math.abs(curl - omega[at])).toBeLessThan(1e-11);
        }
      }
      results.push(omega);
    }
    expect(gap(results[0], results[1])).toBeLessThan(1e-10);
  });

  it.each(["sbdf1", "sbdf2", "sbdf3", "sbdf4", "cnab2", "rk3"] as const)("runs and resumes by %s", async (scheme) => {
    using flow = await createFlow({ ...CARRIED, time: { scheme } }, QUIET);
    await flow.run({ until: 0.2 });
    using resumed = await restoreFlow(flow.checkpoint(), { ...QUIET, backend: "js" });
    for (const each of [flow, resumed]) await each.run({ until: END });
    expect(errorOf(flow.field("u"))).toBeLessThan(2e-3);
    for (const name of flow.fieldNames) expect(resumed.field(name).data).toEqual(flow.field(name).data);
  });

  it("follows the spectral solution under a force with curl", async () => {
    const forced = { ...BOX, force: { u: "y * cos(t)", v: "x^2" }, points: { x: 33, y: 33 }, time: { step: 0.01 } };
    using flow = await createFlow(forced, QUIET);
    using spectral = await createFlow({ ...forced, method: "stream-function" }, QUIET);
    for (const each of [flow, spectral]) each.step(30);
    const point = { x: 1.2, y: 0.1 };
    expect(flow.sample("vorticity", point) / spectral.sample("vorticity", point)).toBeCloseTo(1, 1);
  });

  it.each([
    ["UNSUPPORTED", "dealias", { dealias: "pad" }],
    ["UNSUPPORTED", "walls.top.slip", { walls: { top: { slip: true } } }],
    ["UNSUPPORTED", "temperature", { temperature: { diffusivity: 1 } }],
    ["NET_FLUX", "walls", { walls: { left: { u: 1 } } }],
  ] as const)("refuses with %s at %s", async (code, key, change) => {
    await expect(createFlow({ ...BOX, ...change })).rejects.toMatchObject({ code, key });
  });

  it("reads the walls as the spectral method does", async () => {
    const time = { step: 0.01 };
    using flow = await createFlow({ ...CARRIED, points: { x: 41, y: 33 }, time }, QUIET);
    using spectral = await createFlow({ ...CARRIED, method: "stream-function", time }, QUIET);
    const [ours, theirs] = [flow, spectral].map((each) => {
      each.step(20);
      const { circulation, shear, force } = each.diagnostics();
      const names = ["left", "right", "bottom", "top"] as const;
      return Float64Array.of(circulation, ...names.flatMap((name) => [shear[name], force[name].x, force[name].y]));
    });
    expect(gap(ours, theirs)).toBeLessThan(2e-3);
  });

  it("finds a vortex between the nodes, and none at rest", async () => {
    const cell = { u: "sin(x) * cos(y)", v: "-cos(x) * sin(y)" };
    const around = { left: cell, right: cell, bottom: cell, top: cell };
    const domain = { x: [0, 2.5], y: [0, 2.2] };
    using flow = await createFlow({ ...BOX, domain, points: { x: 33, y: 29 }, walls: around, initial: cell }, QUIET);
    const found = flow.diagnostics().vortices.flatMap((vortex) => Object.values(vortex));
    expect(gap(Float64Array.of(Math.PI / 2, Math.PI / 2, 1, 2), Float64Array.from(found))).toBeLessThan(2e-3);
    using rest = await createFlow({ ...BOX, force: { u: "y", v: "x" } }, QUIET);
    rest.step(5);
    expect(rest.diagnostics().vortices).toEqual([]);
  });

  it("tells a resolved flow from a rough one", async () => {
    using smooth = await createFlow({ ...CARRIED, points: { x: 21, y: 17 } }, QUIET);
    using rough = await createFlow({ ...BOX, initial: { vorticity: "sin(50*x*y)" } }, QUIET);
    expect(smooth.diagnostics().spectralTail).toBeLessThan(1e-4);
    expect(rough.diagnostics().spectralTail).toBeGreaterThan(1e-2);
  });

  it("is drawn from wall to wall, not as a periodic field", async () => {
    using flow = await createFlow(ROUGH, QUIET);
    const field = flow.field("vorticity");
    const { values } = resample(sliceField(field, {}), 27, 21);
    expect(values[26]).toBeCloseTo(field.data[14 * 11 - 1], 12);
    const line = sliceField(field, { y: 0.2 });
    expect(line.bases?.x).toBe("local");
    expect(line.data[0]).toBeCloseTo(flow.sample("vorticity", { x: 0.3, y: 0.2 }), 12);
  });
});
