import { describe, expect, it } from "vitest";
import { CAVITY, quietFlow, VARIANTS } from "./variants.js";
import { eachWall } from "./wall-mixtures.js";

const near = (value: number, digits = 9): number => expect.closeTo(value, digits);
const BOX = {
  geometry: "rectangle",
  domain: { x: [1, 3], y: [0, 1] },
  points: { x: 24, y: 19 },
  viscosity: 0.1,
} as const;

describe.each(VARIANTS)("the diagnostics of %s", (_, variant) => {
  it("give the stresses and circulation of Couette–Poiseuille flow", async () => {
    // u′ = 2 − 2y, and p = −0.2(x − 2).
    const velocity = { u: "y * (2 - y)" };
    const flow = await quietFlow({ ...BOX, ...variant, walls: eachWall(() => velocity), initial: velocity });
    expect(flow.diagnostics()).toMatchObject({
      circulation: near(-2),
      shear: { left: near(0.1), right: near(-0.1), bottom: near(0.2), top: near(0) },
      force: {
        left: { x: near(-0.2), y: near(0.1) },
        right: { x: near(-0.2), y: near(-0.1) },
        bottom: { x: near(0.4), y: near(0) },
        top: { x: near(0), y: near(0) },
      },
      vortex: { x: 2, y: 0.5, streamFunction: 0, vorticity: 0 },
      vortices: [],
    });
    expect(flow.diagnostics()).not.toHaveProperty("nusselt");
  });

  it("count the normal viscous stress of a stagnation flow, and take its saddle for no vortex", async () => {
    const velocity = { u: "x - 2", v: "0.5 - y" };
    const walls = eachWall(() => velocity);
    const flow = await quietFlow({ ...BOX, ...variant, walls, initial: velocity, force: { u: "x - 2", v: "y - 0.5" } });
    expect(flow.diagnostics()).toMatchObject({
      force: { right: { x: near(-0.2) }, top: { y: near(0.4) } },
      vortices: [],
    });
  });

  it("find both cells of ψ = sin πx sin πy", async () => {
    const initial = { vorticity: "2 * pi^2 * sin(pi*x) * sin(pi*y)" };
    const flow = await quietFlow({ ...BOX, ...variant, walls: eachWall(() => ({ slip: true })), initial });
    expect(flow.diagnostics().vortices.toSorted((a, b) => a.x - b.x)).toEqual(
      [-1, 1].map((sign) => ({
        x: near(2 + sign / 2),
        y: near(0.5),
        streamFunction: near(sign),
        vorticity: near(sign * 2 * Math.PI ** 2, 7),
      })),
    );
  });

  it("give the flux of pure conduction, and no vortex in a stratified fluid at rest", async () => {
    const flow = await quietFlow({
      ...BOX,
      ...variant,
      temperature: { diffusivity: 0.3, buoyancy: { x: 1 } },
      walls: { left: { temperature: 1 }, right: { temperature: "5 + 0 * y" } },
      initial: { temperature: "2 * x - 1" },
    });
    flow.step(10);
    expect(flow.diagnostics()).toMatchObject({
      heatFlux: { left: near(-0.6), right: near(0.6), bottom: near(0), top: near(0) },
      nusselt: { left: near(1), right: near(1), bottom: near(0), top: near(0) },
      vortices: [],
    });
  });

  it("take ΔT as 1 where no wall fixes the temperature", async () => {
    const walls = { left: { temperatureGradient: -3 }, right: { temperatureGradient: 3 } };
    const flow = await quietFlow({
      ...BOX,
      ...variant,
      temperature: { diffusivity: 1 },
      walls,
      initial: { temperature: "3*x" },
    });
    expect(flow.diagnostics().nusselt?.left).toBeCloseTo(6, 9);
  });

  it("give a plain lid its circulation, and agree with the fields at its vortex", async () => {
    const flow = await quietFlow({ ...CAVITY, ...variant, walls: { top: { u: 1 } } });
    await flow.run({ until: 0.5 });
    const diagnostics = flow.diagnostics();
    const { x, y, streamFunction, vorticity } = diagnostics.vortex;
    expect(JSON.stringify(diagnostics)).not.toContain("null");
    expect(diagnostics.circulation).toBeCloseTo(-1, 4);
    expect(Math.hypot(flow.sample("u", { x, y }), flow.sample("v", { x, y }))).toBeLessThan(1e-10);
    expect(streamFunction).toBeCloseTo(flow.sample("streamFunction", { x, y }), 12);
    expect(vorticity).toBeCloseTo(flow.sample("vorticity", { x, y }), 10);
  });
});

it("finds the regularised cavity's vortex where a Legendre–Galerkin solution of degree 44 has it", async () => {
  const flow = await quietFlow({ ...CAVITY, points: { x: 33, y: 33 } });
  await flow.run({ steady: 1e-8 });
  const { vortex, vortices } = flow.diagnostics();
  expect(vortex).toMatchObject({ x: near(0.607356, 5), y: near(0.753973, 5), streamFunction: near(-0.08369165, 7) });
  expect(vortices.map(({ x, y }) => [x > 0.5, y > 0.5])).toEqual([
    [true, true],
    [true, false],
    [false, false],
  ]);
});
