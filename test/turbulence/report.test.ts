import { describe, expect, it } from "vitest";
import { generateTurbulence, reportTurbulence } from "../../src/turbulence/index.js";

const side = [0, 2 * Math.PI];
const cube = (n) => ({ domain: { x: side, y: side, z: side }, points: { x: n, y: n, z: n } });
const nodes = Float64Array.from({ length: 8 }, (_, i) => (i * Math.PI) / 4);
const plane = (name, at) => ({
  name,
  dims: ["y", "x"],
  shape: [8, 8],
  coords: { x: nodes, y: nodes },
  data: Float64Array.from({ length: 64 }, (_, i) => at(nodes[i % 8], nodes[i >> 3])),
});

describe("reportTurbulence", () => {
  it("measures waves exactly, without the mean and with the Nyquist mode", async () => {
    const velocity = { u: plane("u", (x) => 5 + 2 * Math.cos(x)), v: plane("v", (x) => Math.cos(x) + Math.cos(4 * x)) };
    const stresses = { axis: "y", position: [0, 7], uu: [0, 7], vv: [1, 1] } as const;
    const report = await reportTurbulence(velocity, { viscosity: 0.5, stresses });
    expect(report.energy.achieved).toBeCloseTo(1.75, 12);
    expect(report.dissipation?.achieved).toBeCloseTo(1.25 + 8, 12);
    expect(report.stresses.uv?.achieved).toBeCloseTo(1, 12);
    expect(report.correlations.achieved.longitudinal[1]).toBeCloseTo(Math.SQRT1_2, 12);
    expect(report.profiles?.stresses.uu?.target[2]).toBeCloseTo(Math.PI / 2, 12);
    expect(report.profiles?.stresses.uu?.achieved[2]).toBeCloseTo(2, 12);
  });

  it("gives the closed forms of the Batchelor–Townsend spectrum", async () => {
    const spectrum = { name: "batchelor-townsend", peak: 4 } as const;
    const report = await reportTurbulence(await generateTurbulence({ ...cube(32), spectrum }), {
      spectrum,
      viscosity: 0.1,
    });
    expect(report.integralScale.target).toBeCloseTo(Math.sqrt(2 * Math.PI) / 4, 8);
    expect(report.taylorScale.target).toBeCloseTo(0.5, 8);
    expect(report.dissipation?.target).toBeCloseTo(6, 7);
    expect(report.energy.achieved).toBeCloseTo(1.5, 3);
    for (let i = 0; i < 15; i++) expect(report.spectrum.achieved[i]).toBeCloseTo(report.spectrum.target[i], 12);
    report.correlations.separation.forEach((r, i) => {
      expect(report.correlations.target.longitudinal[i]).toBeCloseTo(Math.exp(-2 * r * r), 3);
      expect(report.correlations.target.transverse[i]).toBeCloseTo((1 - 2 * r * r) * Math.exp(-2 * r * r), 3);
    });
    expect(report.warnings).toEqual([]);
  });

  it("gives the Gaussian correlations of k³exp(−k²/2) in 2D", async () => {
    const velocity = { u: plane("u", (_, y) => Math.sin(y)), v: plane("v", Math.sin) };
    const report = await reportTurbulence(velocity, { spectrum: (k) => k ** 3 * Math.exp((-k * k) / 2) });
    expect(report.taylorScale.target).toBeCloseTo(Math.sqrt(2 / 3), 8);
    report.correlations.separation.forEach((r, i) => {
      expect(report.correlations.target.transverse[i]).toBeCloseTo((1 - r * r) * Math.exp((-r * r) / 2), 3);
    });
  });

  it("warns of a small box and a coarse grid, and has no target for a divergent integral", async () => {
    const spectrum = { name: "von-karman-pao", integralScale: 2 } as const;
    const report = await reportTurbulence(await generateTurbulence({ ...cube(8), spectrum }), { spectrum });
    expect(report.warnings.join()).toMatch(/box is too small.*grid is too coarse/);
    expect(report.taylorScale.target).toBeUndefined();
  });

  it("names what is wrong with its input", async () => {
    const u = plane("u", Math.sin);
    await expect(reportTurbulence({ u } as never)).rejects.toThrow(/velocity\.v/);
    await expect(reportTurbulence({ u, v: u }, { viscosity: -1 })).rejects.toThrow(/viscosity/);
  });
});
