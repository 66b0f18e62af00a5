import { expect, it } from "vitest";
import { generateInhomogeneousTurbulence, generateTurbulence, reportTurbulence } from "../../src/turbulence/index.js";

const BOX = { domain: { x: [0, 6], y: [0, 6], z: [0, 6] }, points: { x: 16, y: 16, z: 16 } };

it("warns of the energy that a second-order curl loses, with the share that is left", async () => {
  const spectrum = { name: "batchelor-townsend", peak: 4 };
  const { u, v, w, warnings } = await generateInhomogeneousTurbulence({
    ...BOX,
    spectrum,
    stencil: "second-order",
    stresses: { uu: 1, vv: 1, ww: 1 },
  });
  const variance =
    [u, v, w].reduce((sum, { data }) => data.reduce((total, value) => total + value * value, sum), 0) /
    (3 * u.data.length);
  expect(variance).toBeLessThan(0.8);
  expect(Number(/hold (\d+)%/.exec(warnings.join())?.[1]) / 100).toBeCloseTo(variance, 1);
});

it("states no target energy for a spectrum whose integral diverges", async () => {
  const spectrum = (k) => k ** (-5 / 3);
  const report = await reportTurbulence(await generateTurbulence({ ...BOX, spectrum }), { spectrum });
  expect(report.energy.achieved).toBeGreaterThan(0);
  expect(report.energy.target).toBeUndefined();
});
