import { describe, expect, it } from "vitest";
import { distance, norm } from "../../linalg/direct.js";
import { WAVES } from "./exact-solutions.js";
import { CAVITY, FIELD_NAMES, quietFlow, VARIANTS } from "./variants.js";

/** From an independent Legendre–Galerkin solution of degree 44. It rounds to Table I of Clercx (1997). */
const PRIMARY_VORTEX = { Re: 100, psi: -0.08369165, x: 0.607356, y: 0.753973 };

describe.each(VARIANTS)("%s", (_, variant) => {
  it("finds the regularised cavity's vortex to 1e-7 at Re = 100", async () => {
    const { Re, psi, x, y } = PRIMARY_VORTEX;
    const flow = await quietFlow({ ...CAVITY, ...variant, points: { x: 49, y: 49 }, viscosity: 1 / Re });
    const { reason, warnings } = await flow.run({ steady: 5e-9, until: 600 });
    expect({ reason, warnings }).toEqual({ reason: "steady", warnings: [] });
    expect(Math.abs(flow.sample("streamFunction", { x, y }) - psi)).toBeLessThan(1e-7);
  });

  it.each(["sbdf2", "sbdf3", "cnab2"] as const)("stays bounded over 2,000 %s steps of 1e-6", async (scheme) => {
    const flow = await quietFlow({ ...CAVITY, ...variant, points: { x: 33, y: 33 }, time: { scheme, step: 1e-6 } });
    flow.step(2000);
    // Nothing outruns the lid, and it has dragged only a layer √(νt) ≈ 0.005 thick.
    expect(norm(flow.field("u").data)).toBeLessThan(1 + 1e-9);
    expect(flow.diagnostics().kineticEnergy).toBeLessThan(0.005);
    expect(flow.diagnostics().maxDivergence).toBeLessThan(1e-8);
  });

  it.each([
    ["the cavity", CAVITY],
    ["padded travelling waves", { ...WAVES.flowCase, points: { x: 18, y: 15 }, dealias: "pad" }],
  ] as const)("agrees between js and wasm to 1e-11 after 200 steps of %s", async (_, flowCase) => {
    const [js, wasm] = await Promise.all(
      (["js", "wasm"] as const).map((backend) => quietFlow({ ...flowCase, ...variant }, { backend })),
    );
    js.step(200);
    wasm.step(200);
    for (const name of FIELD_NAMES)
      expect(distance(js.field(name).data, wasm.field(name).data), name).toBeLessThan(1e-11);
  });
});
