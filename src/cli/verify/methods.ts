import { assembleFlow } from "../../flows/create.js";
import { createFlow, type RectangleCase } from "../../index.js";
import { derivativeMatrix } from "../../spectral/chebyshev.js";
import { type Benchmark, type Comparison, QUIET } from "./benchmark.js";

const DECAY = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);

/** The largest error in u of Kovasznay's flow at Re 40, marched from the exact solution. */
async function kovasznayError(penalty: number, step: number, steps: number): Promise<number> {
  const exact = { u: "1 - exp(a*x) * cos(2*pi*y)", v: "a / (2*pi) * exp(a*x) * sin(2*pi*y)" };
  using flow = await createFlow(
    {
      geometry: "rectangle",
      method: "penalty",
      penalty,
      parameters: { a: DECAY },
      domain: { x: [0, 2], y: [-0.5, 1.5] },
      points: { x: 21, y: 29 },
      viscosity: 1 / 40,
      walls: { left: exact, right: exact, bottom: exact, top: exact },
      initial: exact,
      time: { step },
    },
    QUIET,
  );
  flow.step(steps);
  const { data, coords } = flow.field("u");
  const width = coords.x.length;
  const u = (at: number): number =>
    1 - Math.exp(DECAY * coords.x[at % width]) * Math.cos(2 * Math.PI * coords.y[Math.floor(at / width)]);
  return data.reduce((most, value, at) => Math.max(most, Math.abs(value - u(at))), 0);
}

const penalty: Benchmark = {
  name: "kovasznay/penalty",
  source: "Trujillo & Karniadakis 1999",
  quick: true,
  async run() {
    const errors: number[] = [];
    for (const tau of [1e4, 1e5, 1e6, 1e7]) errors.push(await kovasznayError(tau, 0.004, 1500));
    const ratios = errors.slice(1).map((error, k) => ({
      quantity: `error at τ = 1e${k + 4} over that at 1e${k + 5}`,
      published: 10,
      computed: errors[k] / error,
      tolerance: 0.03,
      relative: true,
    }));
    const computed = await kovasznayError(1e10, 1e-6, 3000);
    return [...ratios, { quantity: "error after 3000 steps of 1e-6", published: 0, computed, tolerance: 1e-6 }];
  },
};

const POINTS = 17;

/** The largest |∇·u| at the inner nodes and on the walls, in the cavity of Madabhushi, Balachandar & Vanka (1993). */
async function divergence(method: RectangleCase["method"], correction: boolean): Promise<[number, number]> {
  const cavity: RectangleCase = {
    geometry: "rectangle",
    method,
    domain: { x: [-1, 1], y: [-1, 1] },
    points: { x: POINTS, y: POINTS },
    viscosity: 1 / 200,
    walls: { top: { u: "1 - exp(-100 * (1 - x^2)^2)" } },
    cornerSubtraction: false,
    time: { step: 0.02 },
  };
  using flow = await assembleFlow(cavity, QUIET, { correction });
  flow.step(3000);
  const [u, v] = [flow.field("u").data, flow.field("v").data];
  const derivative = derivativeMatrix(POINTS, 2);
  const largest: [number, number] = [0, 0];
  for (let j = 0; j < POINTS; j++) {
    for (let i = 0; i < POINTS; i++) {
      let sum = 0;
      for (let k = 0; k < POINTS; k++)
        sum += derivative.get(i, k) * u[j * POINTS + k] + derivative.get(j, k) * v[k * POINTS + i];
      const place = i % (POINTS - 1) === 0 || j % (POINTS - 1) === 0 ? 1 : 0;
      largest[place] = Math.max(largest[place], Math.abs(sum));
    }
  }
  return largest;
}

/** Table I is matched in pattern only. `large` says whether divergence is left inside and, if given, on the walls. */
function pattern(name: string, method: RectangleCase["method"], correction: boolean, large: boolean[]): Benchmark {
  return {
    name: `divergence/${name}`,
    source: "Madabhushi et al. 1993, Table I",
    quick: true,
    async run() {
      return (await divergence(method, correction)).slice(0, large.length).map((computed, k): Comparison => {
        const place = ["inside", "on the walls"][k];
        if (!large[k]) return { quantity: `∇·u ${place}`, published: 0, computed, tolerance: 1e-10 };
        const quantity = `whether ∇·u ${place}, ${computed.toExponential(1)}, exceeds 1e-3`;
        return { quantity, published: 1, computed: Number(computed > 1e-3), tolerance: 0.5 };
      });
    },
  };
}

export const METHOD_BENCHMARKS: readonly Benchmark[] = [
  penalty,
  pattern("corrected", "influence-matrix", true, [false, false]),
  pattern("uncorrected", "influence-matrix", false, [true]),
  pattern("projection", "projection", true, [false, true]),
];
