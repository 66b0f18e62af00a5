import { describe, expect, it } from "vitest";
import type { RectangleCase, RectangleWall } from "../../../src/case/types.js";
import { restoreFlow } from "../../../src/flows/create.js";
import type { RectangleFlow } from "../../../src/flows/types.js";
import { distance, norm } from "../../linalg/direct.js";
import { CAVITY, quietFlow, tabulate, VARIANTS, type Variant } from "./variants.js";
import { eachWall, MIXTURES } from "./wall-mixtures.js";

// The shear flow u = 0.8y + 0.9 cos 3t carries a wave of temperature, which tilts and diffuses in closed form.
// The force cancels its buoyancy, and leaves the pressure sin(x − y) cos t.
const DIFFUSIVITY = 0.1;
const K = "(1.5 - 2 * 0.8 * t)";
const AMPLITUDE = `exp(-${DIFFUSIVITY} * (4 * t + (1.5^3 - ${K}^3) / (3 * 1.6)))`;
const ANGLE = `(2 * (x - 0.3 * sin(3*t)) + ${K} * y + 0.4)`;
const T = `${AMPLITUDE} * sin(${ANGLE})`;
const SLOPES = { left: "-2", right: "2", bottom: `-${K}`, top: K };
const VELOCITY = { u: "0.8 * y + 0.9 * cos(3*t)", v: 0 };

function exactTemperature(x: number, y: number, t: number): number {
  const k = 1.5 - 1.6 * t;
  const amplitude = Math.exp(-DIFFUSIVITY * (4 * t + (1.5 ** 3 - k ** 3) / 4.8));
  return amplitude * Math.sin(2 * (x - 0.3 * Math.sin(3 * t)) + k * y + 0.4);
}

/** The largest errors at t = 0.2, with the gradient given on some walls and the temperature on the rest. */
async function errors(variant: Variant, gradients: RectangleWall[], points: number, time: RectangleCase["time"]) {
  const flow = await quietFlow({
    geometry: "rectangle",
    ...variant,
    domain: { x: [-0.75, 0.75], y: [-0.5, 0.5] },
    points: { x: points, y: points - 1 },
    viscosity: 0.2,
    temperature: { diffusivity: DIFFUSIVITY, buoyancy: { x: 0.5, y: -1 } },
    force: { u: `-2.7 * sin(3*t) + cos(x - y) * cos(t) - 0.5 * ${T}`, v: `-cos(x - y) * cos(t) + ${T}` },
    walls: eachWall((wall) => ({
      ...VELOCITY,
      ...(gradients.includes(wall)
        ? { temperatureGradient: `${SLOPES[wall]} * ${AMPLITUDE} * cos(${ANGLE})` }
        : { temperature: T }),
    })),
    initial: { ...VELOCITY, temperature: T },
    time,
  });
  await flow.run({ until: 0.2 });
  const error = (name: "temperature" | "u" | "pressure", exact: (x: number, y: number) => number): number =>
    distance(flow.field(name).data, tabulate(flow.field(name), exact));
  return {
    temperature: error("temperature", (x, y) => exactTemperature(x, y, 0.2)),
    u: error("u", (_, y) => 0.8 * y + 0.9 * Math.cos(0.6)),
    pressure: error("pressure", (x, y) => Math.sin(x - y) * Math.cos(0.2)),
  };
}

describe("a sheared temperature wave with buoyancy", () => {
  describe.each(MIXTURES.map((gradients, k) => ({ gradients, k })))(
    "with gradients at $gradients",
    ({ gradients, k }) => {
      const [, variant] = VARIANTS[(k + (k >> 2)) % 4];

      it("converges spectrally in space, and so does its pressure", async () => {
        const time = { scheme: "sbdf4", step: 0.001 } as const;
        const coarse = await errors(variant, gradients, 7 + (k % 2), time);
        const fine = await errors(variant, gradients, 15 + (k % 2), time);
        expect(fine.temperature).toBeLessThan(1e-4 * coarse.temperature);
        for (const [name, error] of Object.entries(fine)) expect(error, name).toBeLessThan(1e-8);
      });

      it.each([
        ["sbdf2", 2],
        ["sbdf3", 3],
      ] as const)("has the order of %s", async (scheme, order) => {
        const long = await errors(variant, gradients, 15, { scheme, step: 0.01 });
        const short = await errors(variant, gradients, 15, { scheme, step: 0.005 });
        expect(Math.log2(long.temperature / short.temperature)).toBeGreaterThan(order - 0.25);
      });
    },
  );
});

const HEATED: Partial<RectangleCase> = {
  temperature: { diffusivity: 0.02, buoyancy: { y: 2 } },
  walls: { left: { temperature: "tanh(5*t)" }, top: { temperatureGradient: "x * t" } },
};

describe.each(VARIANTS)("a resumed run by %s", (_, variant) => {
  const snapshot = (flow: Pick<RectangleFlow, "fieldNames" | "field" | "diagnostics">) => [
    flow.diagnostics(),
    ...flow.fieldNames.map((name) => flow.field(name).data),
  ];
  it.each<[string, Partial<RectangleCase>]>([
    ["temperature", HEATED],
    ["slip", { walls: { ...CAVITY.walls, left: { slip: true }, bottom: { slip: true } } }],
    ["a singular lid", { walls: { top: { u: "1 + t" } } }],
    ["all three", { ...HEATED, walls: { ...HEATED.walls, bottom: { slip: true }, top: { u: 1 } } }],
  ])("has the bits of an unbroken one with %s", async (_, change) => {
    const flowCase = { ...CAVITY, ...variant, points: { x: 11, y: 12 }, ...change };
    const whole = await quietFlow(flowCase);
    await whole.run({ until: 0.6 });
    let flow = await quietFlow(flowCase);
    for (const until of [0, 0.013, 0.3]) {
      await flow.run({ until });
      const before = snapshot(flow);
      flow = (await restoreFlow(flow.checkpoint(), { onWarning() {} })) as RectangleFlow;
      expect(snapshot(flow)).toEqual(before);
    }
    await flow.run({ until: 0.6 });
    expect(norm(whole.field("u").data)).toBeGreaterThan(0);
    expect(snapshot(flow)).toEqual(snapshot(whole));
  });
});

describe("bad temperature and slip input", () => {
  const temperature = { diffusivity: 1 };
  it.each<[string, object]>([
    ["walls.left.temperature", { walls: { left: { temperature: 1 } } }],
    ["walls.top.temperatureGradient", { walls: { top: { temperatureGradient: 1 } } }],
    ["initial.temperature", { initial: { temperature: 1 } }],
    ["temperature.diffusivity", { temperature: {} }],
    ["temperature.diffusivity", { temperature: { diffusivity: 0 } }],
    ["temperature.buoyancy.z", { temperature: { diffusivity: 1, buoyancy: { z: 1 } } }],
    ["walls.left", { temperature, walls: { left: { temperature: 1, temperatureGradient: 0 } } }],
    ["walls.left.temperature", { temperature, walls: { left: { temperature: "1/x" } } }],
    ["walls.top", { walls: { top: { slip: true, u: 1 } } }],
    ["walls.top.slip", { walls: { top: { slip: "yes" } } }],
  ])("is refused at %s: %j", async (key, change) => {
    await expect(quietFlow({ ...CAVITY, ...change })).rejects.toMatchObject({ name: "WhorlError", key });
  });
});
