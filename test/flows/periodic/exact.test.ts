import { describe, expect, it } from "vitest";
import { type Change, error, evolve, PLANE, SPACE, start } from "./boxes.js";

const { sin, cos, exp, PI } = Math;
const DEALIASERS = ["truncate", "pad", "phase-shift", "none"] as const;

describe("exact periodic solutions", () => {
  it.each<[Change, number]>([
    [{}, 0],
    [{ drag: 0.3 }, 0.3],
    [{ deformationRadius: 0.5 }, 0],
    [{ hyperviscosity: { coefficient: 0.01, order: 2 } }, 0.25],
    [{ hypofriction: { coefficient: 2, order: 1 } }, 0.4],
  ])("damps and carries a Rossby wave with %j", async (change, rate) => {
    for (const [scheme, tolerance] of [
      ["rk4", 1e-12],
      ["sbdf4", 1e-8],
    ] as const) {
      const flow = await evolve(PLANE, {
        ...change,
        beta: 3,
        initial: { vorticity: "cos(x + 2*y)" },
        time: { scheme, step: 1 / 200 },
      });
      const frequency = 3 / (change.deformationRadius ? 9 : 5);
      expect(error(flow, "vorticity", (x, y) => exp(-0.25 - rate) * cos(x + 2 * y + frequency))).toBeLessThan(
        tolerance,
      );
    }
  });

  it.each(DEALIASERS)("decays an ABC flow and its pressure, dealiased by %s", async (dealias) => {
    const initial = { u: "sin(2*z) + 3*cos(2*y)", v: "2*sin(2*x) + cos(2*z)", w: "3*sin(2*y) + 2*cos(2*x)" };
    const flow = await evolve(
      SPACE,
      { dealias, initial, points: { x: 13, y: 8, z: 25 }, time: { scheme: "rk4", step: 0.01 } },
      0.05,
    );
    const at = (x: number, y: number, z: number): number[] =>
      [sin(2 * z) + 3 * cos(2 * y), 2 * sin(2 * x) + cos(2 * z), 3 * sin(2 * y) + 2 * cos(2 * x)].map(
        (value) => value * exp(-0.01),
      );
    for (const [i, name] of (["u", "v", "w"] as const).entries())
      expect(error(flow, name, (...p) => at(...p)[i])).toBeLessThan(1e-12);
    expect(error(flow, "pressure", (...p) => 7 * exp(-0.02) - Math.hypot(...at(...p)) ** 2 / 2)).toBeLessThan(1e-12);
  });

  it.each(DEALIASERS)("carries a wave along any axis when the others have 1 or 2 points, by %s", async (dealias) => {
    for (const [base, axes] of [
      [PLANE, "xy"],
      [SPACE, "xyz"],
    ] as const)
      for (const [i, axis] of [...axes].entries())
        for (const few of [1, 2]) {
          const [k, along, across] = [[1, 2, 0.5][i], "uvw"[i], i === 0 ? ("v" as const) : ("u" as const)];
          const points = Object.fromEntries(
            [...axes].map((name) => [name, name === axis ? 4 + few : few]),
          ) as Change["points"];
          const flow = await evolve(
            base,
            { dealias, points, initial: { [along]: 0.7, [across]: `sin(${k}*${axis})` } },
            0.1,
          );
          expect(
            error(flow, across, (...p) => exp(-0.005 * k * k) * sin(k * (p[i] - 0.07))),
            JSON.stringify(points),
          ).toBeLessThan(1e-10);
        }
  });

  it("converges spectrally on odd and even grids", async () => {
    for (const [x, y, tolerance] of [
      [15, 16, 1e-2],
      [28, 27, 1e-5],
      [45, 48, 1e-10],
    ]) {
      const flow = await evolve(
        PLANE,
        {
          points: { x, y },
          viscosity: 0,
          temperature: { diffusivity: 1e-30 },
          initial: { u: "sin(2*y)", temperature: "exp(sin(x))" },
          time: { scheme: "rk4", step: 0.002 },
        },
        0.1,
      );
      expect(error(flow, "temperature", (x, y) => exp(sin(x - 0.1 * sin(2 * y))))).toBeLessThan(tolerance);
    }
  });

  it.each(["velocity", "advective", "flux"] as const)(
    "sweeps vortices with an accelerating mean flow, in %s form",
    async (advection) => {
      const flow = await evolve(PLANE, {
        advection,
        force: { v: 0.4 },
        initial: { u: "0.5 + 2*sin(x)*cos(2*y)", v: "-0.3 - cos(x)*sin(2*y)" },
      });
      expect(error(flow, "v", (x, y) => 0.1 - exp(-0.25) * cos(x - 0.5) * sin(2 * (y + 0.1)))).toBeLessThan(1e-9);
      expect(error(flow, "pressure", (x, y) => exp(-0.5) * (cos(2 * (x - 0.5)) + cos(4 * (y + 0.1)) / 4))).toBeLessThan(
        1e-9,
      );
    },
  );

  it.each([PLANE, SPACE])("lifts warm fluid, and balances the rest by pressure (%#)", async (base) => {
    const flow = await evolve(base, {
      temperature: { diffusivity: 0.2, buoyancy: { x: 0.5, y: 2 } },
      initial: { temperature: "sin(x)" },
    });
    expect(error(flow, "temperature", (x) => exp(-0.2) * sin(x))).toBeLessThan(1e-11);
    expect(error(flow, "v", (x) => (2 * (exp(-0.05) - exp(-0.2)) * sin(x)) / 0.15)).toBeLessThan(1e-11);
    expect(error(flow, "pressure", (x) => -0.5 * exp(-0.2) * cos(x))).toBeLessThan(1e-11);
    const warm = await evolve(base, {
      temperature: { diffusivity: 0.2, buoyancy: { y: 2 } },
      initial: { temperature: 3 },
    });
    expect(error(warm, "v", () => 6)).toBeLessThan(1e-11);
  });

  // Mode 3 of those below 4. The raised cosine is c.
  const c = (1 + cos(0.75 * PI)) / 2;
  it.each([
    ["exponential", exp(-36 * 0.75 ** 36)],
    ["lanczos", sin(0.75 * PI) / (0.75 * PI)],
    ["raised-cosine", c],
    ["sharpened-raised-cosine", c ** 4 * (35 - 84 * c + 70 * c * c - 20 * c ** 3)],
  ] as const)("applies the %s filter once a step", async (filter, gain) => {
    const flow = await start(PLANE, {
      filter,
      viscosity: 0,
      initial: { v: "1 + sin(3*x)" },
      time: { scheme: "rk4", step: 0.01 },
    });
    flow.step(2);
    expect(error(flow, "v", (x) => 1 + gain * gain * sin(3 * x))).toBeLessThan(1e-14);
  });
});

describe.each([
  ["sbdf1", 1],
  ["sbdf2", 2],
  ["sbdf3", 3],
  ["sbdf4", 4],
  ["cnab2", 2],
  ["rk3", 2],
  ["rk4", 4],
] as const)("%s in a periodic box", (scheme, order) => {
  const check = async (measure: (time: Change["time"]) => Promise<number>): Promise<void> => {
    const errors = [await measure({ scheme, step: 1 / 80 }), await measure({ scheme, step: 1 / 160 })];
    expect(Math.log2(errors[0] / errors[1]), `${errors}`).toBeGreaterThan(order - 0.2);
  };

  it.each([PLANE, SPACE])("has its order under an unsteady force (%#)", (base) =>
    check(async (time) => {
      const force = { v: "(0.5*cos(3*t) - 3*sin(3*t))*sin(x) + cos(3*t)*cos(x)" };
      const flow = await evolve(base, { time, viscosity: 0.5, force, initial: { u: 1, v: "sin(x)" } });
      return error(flow, "v", (x) => cos(3) * sin(x));
    }),
  );

  // The box stretches by 1 + t along x and shrinks along y. The wave's vorticity, along z, only diffuses.
  it("has its order under an unsteady strain", () =>
    check(async (time) => {
      const flow = await evolve(SPACE, {
        time,
        strain: { x: "1/(1 + t)", y: "-1/(1 + t)" },
        initial: { u: "2*sin(x + 2*y)", v: "-sin(x + 2*y)" },
      });
      expect(flow.diagnostics().maxDivergence).toBeLessThan(1e-13);
      const size = (5 * exp(-0.05 * (0.5 + 28 / 3))) / 16.25;
      return Math.abs(Math.sqrt(4 * flow.diagnostics().kineticEnergy) - size * Math.sqrt(16.25));
    }));

  it("follows a swept wave with automatic steps", async () => {
    const flow = await evolve(PLANE, { time: { scheme }, beta: 1, initial: { u: 2, v: "sin(x)" } });
    expect(error(flow, "v", (x) => exp(-0.05) * sin(x - 1))).toBeLessThan(order === 1 ? 0.1 : 0.01);
  });
});
