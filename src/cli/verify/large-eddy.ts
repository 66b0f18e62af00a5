import { createFlow, type Field } from "../../index.js";
import { uniform } from "../../runtime/random.js";
import { createFft } from "../../transforms/index.js";
import { type Benchmark, QUIET } from "./benchmark.js";

const POINTS = 48;
/** The large-eddy turnover time, 1/(k_I·√energy). */
const TURNOVER = 1 / 8;

/** The curl of a potential with random phases (eqs. 65–70), with E ∝ k⁸·exp(−4(k/8)²) and energy 1. */
async function initialVelocity(): Promise<Record<"u" | "v" | "w", Field>> {
  const shape = [POINTS, POINTS, POINTS];
  const count = POINTS ** 3;
  using fft = await createFft({ shape });
  const spectra = [0, 1, 2].map(() => new Float64Array(2 * count));
  for (let mode = 1; mode < count; mode++) {
    const k = [0, 1, 2].map((axis) => ((Math.floor(mode / POINTS ** axis) + POINTS / 2) % POINTS) - POINTS / 2);
    const square = k[0] ** 2 + k[1] ** 2 + k[2] ** 2;
    const potential = square * Math.exp(-square / 32);
    for (let i = 0; i < 3; i++) {
      const phase = 2 * Math.PI * uniform(1, mode, i);
      const [next, last] = [(i + 1) % 3, (i + 2) % 3];
      for (const [part, value] of [-Math.sin(phase), Math.cos(phase)].entries()) {
        spectra[next][2 * mode + part] += k[last] * potential * value;
        spectra[last][2 * mode + part] -= k[next] * potential * value;
      }
    }
  }
  const parts = spectra.map((spectrum) => fft.inverse(spectrum).filter((_, i) => i % 2 === 0));
  const energy = parts.reduce((sum, part) => part.reduce((total, u) => total + u * u, sum), 0) / (2 * count);
  const nodes = Float64Array.from({ length: POINTS }, (_, i) => (2 * Math.PI * i) / POINTS);
  const [u, v, w] = parts.map((part, i) => ({
    name: "uvw"[i],
    dims: ["z", "y", "x"],
    shape,
    coords: { x: nodes, y: nodes, z: nodes },
    data: part.map((value) => value / Math.sqrt(energy)),
  }));
  return { u, v, w };
}

export const LARGE_EDDY_BENCHMARKS: readonly Benchmark[] = [
  {
    name: "large-eddy/decay",
    source: "Fedioun, Lardjane & Gökalp (2001), fig. 33",
    quick: true,
    async run() {
      const side = [0, "2*pi"];
      using flow = await createFlow(
        {
          geometry: "periodic",
          domain: { x: side, y: side, z: side },
          points: { x: POINTS, y: POINTS, z: POINTS },
          viscosity: 0,
          dealias: "phase-shift",
          eddyViscosity: true,
          initial: await initialVelocity(),
        },
        QUIET,
      );
      await flow.run({ until: 10 * TURNOVER });
      const early = flow.diagnostics().kineticEnergy;
      await flow.run({ until: 40 * TURNOVER });
      const computed = Math.log(flow.diagnostics().kineticEnergy / early) / Math.log(4);
      // The paper states neither its viscosity nor the range over which it fits the slope.
      return [{ quantity: "decay exponent, 10 to 40 turnovers, 48³", published: -1.38, computed, tolerance: 0.15 }];
    },
  },
];
