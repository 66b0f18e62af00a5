import { createFlow, type PeriodicCase } from "../../index.js";
import { type Benchmark, QUIET } from "./benchmark.js";

const SOURCE = "High-Order CFD Workshop, case C3.5, 512³";

function taylorGreen(points: number, time: PeriodicCase["time"]): PeriodicCase {
  const side = [0, "2*pi"];
  const initial = { u: "sin(x) * cos(y) * cos(z)", v: "-cos(x) * sin(y) * cos(z)" };
  return {
    geometry: "periodic",
    domain: { x: side, y: side, z: side },
    points: { x: points, y: points, z: points },
    viscosity: 1 / 1600,
    initial,
    time,
  };
}

export const PERIODIC_BENCHMARKS: readonly Benchmark[] = [
  {
    name: "taylor-green/start",
    source: SOURCE,
    quick: true,
    async run() {
      using flow = await createFlow(taylorGreen(32, { scheme: "rk4", step: 0.005 }), QUIET);
      await flow.run({ until: 0.1 });
      const { kineticEnergy, enstrophy } = flow.diagnostics();
      return [
        { quantity: "energy at t = 0.1, 32³", published: 0.124953117517, computed: kineticEnergy, tolerance: 1e-9 },
        { quantity: "enstrophy at t = 0.1, 32³", published: 0.375249931, computed: enstrophy, tolerance: 1e-9 },
      ];
    },
  },
  {
    name: "taylor-green/peak",
    source: SOURCE,
    quick: false,
    async run() {
      // Phase shifts keep wavenumbers up to 90 on this grid, where the two-thirds rule keeps 63.
      using flow = await createFlow(
        { ...taylorGreen(192, { scheme: "rk4" }), dealias: "phase-shift", phaseShift: "random" },
        QUIET,
      );
      let peak = { time: 0, dissipation: 0 };
      await flow.run({ until: 7.5 });
      while (flow.time < 9.8) {
        flow.step(3);
        const { dissipation } = flow.diagnostics();
        if (dissipation > peak.dissipation) peak = { time: flow.time, dissipation };
      }
      return [
        {
          quantity: "peak dissipation, 192³",
          published: 0.0128575,
          computed: peak.dissipation,
          tolerance: 0.03,
          relative: true,
        },
        { quantity: "its time", published: 8.97, computed: peak.time, tolerance: 0.3 },
      ];
    },
  },
];
