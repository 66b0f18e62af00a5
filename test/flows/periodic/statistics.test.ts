import { describe, expect, it } from "vitest";
import type { PeriodicCase } from "../../../src/case/periodic-types.js";
import type { PeriodicFlow } from "../../../src/flows/periodic/types.js";
import { createFlow } from "../../../src/index.js";

type Settings = Partial<PeriodicCase>;
const side: [number, number] = [0, 2 * Math.PI];
const plane: Settings = { domain: { x: side, y: side }, points: { x: 16, y: 16 } };
const cube: Settings = { domain: { x: side, y: side, z: side }, points: { x: 12, y: 12, z: 12 } };
const initial = { u: "0.2 + sin(y) + cos(2*x + y)", v: "cos(x) + sin(x + 3*y) + sin(x + y)" };
const stirred = { ...initial, w: "sin(3*x + z) + cos(y - 2*z)" };
const sum = (values: ArrayLike<number> = []): number => Array.from(values).reduce((a, b) => a + b, 0);
const create = async (settings: Settings): Promise<PeriodicFlow> =>
  createFlow({ geometry: "periodic", viscosity: 0.05, ...plane, ...settings } as PeriodicCase, { onWarning() {} });

describe("periodic statistics", () => {
  it("reads one mode exactly", async () => {
    const flow = await create({
      domain: { x: [0, Math.PI], y: [0, Math.PI], z: [0, 1] },
      points: { x: 12, y: 12, z: 12 },
      temperature: { diffusivity: 1 },
      initial: { u: "3 + 2*sin(4*y)", temperature: "1 + cos(2*x)" },
    });
    const { wavenumber, energy, dissipation, temperatureVariance } = flow.spectra();
    const read = flow.diagnostics();
    const eta = (0.05 ** 3 / 1.6) ** 0.25;
    const pairs = [
      [wavenumber[2], 4],
      [energy[0], 2.25],
      [energy[2], 0.5],
      [dissipation[2], 0.8],
      [temperatureVariance?.[1], 0.25],
      [read.reynoldsStress.uu, 2],
      [read.taylorScale, Math.sqrt((15 * 0.05 * (2 / 3)) / 1.6)],
      [read.integralScale, (3 * Math.PI) / 16],
      [read.kmaxEta, 6 * eta],
    ];
    for (const [found, exact] of pairs) expect(found).toBeCloseTo(exact as number, 12);
  });

  const heated = { diffusivity: 0.1, buoyancy: { y: 2 } };
  const cases: Record<string, Settings> = {
    "quasi-geostrophic": {
      initial,
      beta: 2,
      drag: 0.1,
      deformationRadius: 0.7,
      hyperviscosity: { coefficient: 1e-3, order: 2 },
      hypofriction: { coefficient: 0.1, order: 1 },
      forcing: { wavenumbers: [1, 3], amplitude: 1, correlationTime: 1 },
    },
    buoyant: { initial: { ...initial, temperature: "cos(x)" }, temperature: heated, force: { u: "1 + t*sin(y)" } },
    forced: { ...cube, initial: stirred, forcing: { wavenumbers: [1, 2], power: 0.3 }, dealias: "phase-shift" },
    strained: { ...cube, initial: stirred, strain: { x: "1 + t", y: "-1 - t" } },
    "large-eddy": { ...cube, initial: stirred, eddyViscosity: true, advection: "alternating" },
  };

  it.each(Object.keys(cases))("closes the budget of a %s flow", async (name) => {
    const step = 1e-4;
    const flow = await create({ ...cases[name], time: { step, scheme: "rk4" } });
    flow.step(20);
    const reads = [0, 1, 2, 3, 4].map(() => {
      flow.step();
      return flow.diagnostics();
    });
    const energy = reads.map(({ kineticEnergy, potentialEnergy = 0 }) => kineticEnergy + potentialEnergy);
    const { injection, production, dissipation, damping } = reads[2];
    const slope = (energy[0] - 8 * energy[1] + 8 * energy[3] - energy[4]) / (12 * step);
    expect(injection + production - dissipation - damping).toBeCloseTo(slope, 8);
    const spectra = flow.spectra();
    expect(sum(spectra.energy) * spectra.shellWidth).toBeCloseTo(reads[4].kineticEnergy, 12);
    expect(sum(spectra.enstrophy) * spectra.shellWidth).toBeCloseTo(reads[4].enstrophy, 11);
    expect(spectra.flux.at(-1)).toBeCloseTo(0, 12);
  });

  it.each(Object.keys(cases))("leaves the course of a %s flow alone", async (name) => {
    const [watched, alone] = [await create(cases[name]), await create(cases[name])];
    for (let i = 0; i < 12; i++) {
      watched.spectra();
      watched.diagnostics();
      watched.step();
    }
    alone.step(12);
    expect(watched.field("u").data).toEqual(alone.field("u").data);
  });

  it.each([{ initial }, { ...cube, initial: stirred }])("gives each shell's inviscid growth", async (settings) => {
    const flow = await create({ ...settings, viscosity: 0, time: { step: 1e-4, scheme: "rk4" } });
    const [before, now, after] = [100, 1, 1].map((steps) => {
      flow.step(steps);
      return flow.spectra();
    });
    expect(Math.max(...now.transfer)).toBeGreaterThan(1e-3);
    for (const [i, gain] of now.transfer.entries())
      expect(gain).toBeCloseTo((after.energy[i] - before.energy[i]) / 2e-4, 6);
  });

  it.each([0, 0.1])("is finite at rest with ν = %d", async (viscosity) => {
    const { reynoldsStress, ...read } = (await create({ viscosity })).diagnostics();
    expect(Object.values({ ...read, ...reynoldsStress }).every(Number.isFinite)).toBe(true);
    expect("kmaxEta" in read).toBe(viscosity > 0);
  });

  it("sees the edge of the phase-shift sphere between the axes", async () => {
    const flow = await create({ dealias: "phase-shift", initial: { vorticity: "cos(5*x + 5*y)" } });
    expect(flow.diagnostics().spectralTail).toBeCloseTo(1, 12);
  });
});
