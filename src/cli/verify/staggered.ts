import { createFlow, type RectangleCase } from "../../index.js";
import { type Benchmark, type Comparison, QUIET } from "./benchmark.js";

type WallCondition = RectangleCase["wallCondition"];

const DECAY = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);
const EXACT = { u: "1 - exp(a*x) * cos(2*pi*y)", v: "a / (2*pi) * exp(a*x) * sin(2*pi*y)" };

/** Kovasznay's flow at Re 40, on cells that are not square. */
async function kovasznay(wallCondition: WallCondition, cells: number) {
  using flow = await createFlow(
    {
      geometry: "rectangle",
      method: "staggered",
      wallCondition,
      parameters: { a: DECAY },
      domain: { x: [-0.5, 1], y: [-0.3, 0.5] },
      points: { x: cells + 1, y: (3 * cells) / 4 + 1 },
      viscosity: 1 / 40,
      walls: { left: EXACT, right: EXACT, bottom: EXACT, top: EXACT },
      initial: EXACT,
    },
    QUIET,
  );
  await flow.run({ until: 8 });
  const { data, coords } = flow.field("u");
  const exact = (at: number): number =>
    1 - Math.exp(DECAY * coords.x[at % (cells + 1)]) * Math.cos(2 * Math.PI * coords.y[Math.floor(at / (cells + 1))]);
  return {
    error: data.reduce((most, value, at) => Math.max(most, Math.abs(value - exact(at))), 0),
    divergence: flow.diagnostics().maxDivergence,
    vorticity: flow.field("vorticity").data,
  };
}

export const STAGGERED_BENCHMARKS: readonly Benchmark[] = [
  {
    name: "kovasznay/staggered",
    source: "Kovasznay 1948, exact; Daube 1992",
    quick: true,
    async run(): Promise<Comparison[]> {
      const coarse = await kovasznay("vorticity-definition", 32);
      const fine = await kovasznay("vorticity-definition", 64);
      const { vorticity } = await kovasznay("continuity", 32);
      const gap = vorticity.reduce((most, value, at) => Math.max(most, Math.abs(value - coarse.vorticity[at])), 0);
      const order = Math.log2(coarse.error / fine.error);
      return [
        { quantity: "order of u, 33 × 25 to 65 × 49", published: 2, computed: order, tolerance: 0.1 },
        { quantity: "largest divergence", published: 0, computed: fine.divergence, tolerance: 1e-10 },
        { quantity: "ω, between the two matrices", published: 0, computed: gap, tolerance: 1e-10 },
      ];
    },
  },
];
