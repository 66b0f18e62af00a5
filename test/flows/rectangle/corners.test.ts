import { describe, expect, it } from "vitest";
import { cornerFlow } from "../../../src/flows/rectangle/corner-flow.js";
import { cornerInertia } from "../../../src/flows/rectangle/corner-inertia.js";
import { restoreFlow } from "../../../src/index.js";
import { quietFlow } from "./variants.js";

const BOX = { geometry: "rectangle", domain: { x: [1, 2.5], y: [-1, 0] }, viscosity: 0.05 } as const;
const METHODS = ["stream-function", "velocity-vorticity", "influence-matrix"];
const point = { x: 1.9, y: -0.3 };

describe("the singular flow at a corner", () => {
  const [X, Y, h] = [0.7, 0.4, 1e-5];
  // X and Y run against x and y.
  const dx = (f) => (f(X - h, Y) - f(X + h, Y)) / (2 * h);
  const dy = (f) => (f(X, Y - h) - f(X, Y + h)) / (2 * h);
  const terms = [0, 1].map((k) => (name) => (x, y) => cornerFlow(name, k, x, y));
  terms.push(...[0, 1, 2].map((k) => (name) => (x, y) => cornerInertia(name, k, x, y)));

  it.each([0, 1, 2, 3, 4])("has fields that are the derivatives of ψ, and balance momentum, in term %i", (k) => {
    const f = terms[k];
    const expected = {
      u: dy(f("streamFunction")),
      v: -dx(f("streamFunction")),
      uX: dx(f("u")),
      uY: dy(f("u")),
      vX: dx(f("v")),
      vorticity: dx(f("v")) - dy(f("u")),
      vorticityX: dx(f("vorticity")),
      vorticityY: dy(f("vorticity")),
      uStress: -dy(f("vorticity")) - dx(f("pressure")),
      vStress: dx(f("vorticity")) - dy(f("pressure")),
      vorticityStress: dx(f("vorticityX")) + dy(f("vorticityY")),
    };
    for (const [name, value] of Object.entries(expected)) expect(f(name)(X, Y), name).toBeCloseTo(value, 7);
    for (const [c, name] of ["u", "v"].entries()) {
      expect(f(name)(0, 0.6)).toBeCloseTo(0, 12);
      expect(f(name)(0.6, 0)).toBeCloseTo(Number(c === k), 12);
    }
  });
});

describe.each([
  ["walls that all slide", { top: { u: 1 }, left: { v: -0.5 }, right: { v: 0.7 }, bottom: { u: 0.3 } }],
  ["a lid that swings", { top: { u: "sin(3*t)" } }],
  ["plug inflow and outflow", { left: { u: 0.5 }, right: { u: 0.5 } }],
])("corner subtraction with %s", (_, walls) => {
  const probe = async (points, rest) => {
    const flow = await quietFlow({
      ...BOX,
      walls,
      points: { x: points, y: points - 3 },
      time: { step: 0.004 },
      ...rest,
    });
    await flow.run({ until: 1 });
    return flow.sample("u", point);
  };

  it("converges fast, to the limit of the plain method", async () => {
    const limit = await probe(49, {});
    expect(Math.abs((await probe(65, { cornerSubtraction: false })) - limit)).toBeLessThan(2e-6);
    for (const method of METHODS) expect(Math.abs((await probe(33, { method })) - limit), method).toBeLessThan(5e-7);
  });

  it.each(METHODS)("keeps the walls' velocity, and resumes to the same bits, by %s", async (method) => {
    const flow = await quietFlow({ ...BOX, walls, method, points: { x: 25, y: 22 } });
    await flow.run({ until: 0.2 });
    const resumed = await restoreFlow(flow.checkpoint());
    for (const each of [flow, resumed]) each.step(5);
    for (const name of flow.fieldNames) expect(resumed.field(name)).toEqual(flow.field(name));
    expect(flow.sample("v", { x: 1.001, y: 0 })).toBeCloseTo(0, 8);
    expect(flow.diagnostics().maxDivergence).toBeLessThan(1e-9);
  });
});

it("starts a plain lid from rest, and refuses subtraction on a padded grid", async () => {
  const lid = { ...BOX, walls: { top: { u: 1 } }, points: { x: 13, y: 13 } };
  expect((await quietFlow(lid)).diagnostics().kineticEnergy).toBe(0);
  await expect(quietFlow({ ...lid, dealias: "pad", cornerSubtraction: true })).rejects.toMatchObject({
    code: "UNSUPPORTED",
  });
});
