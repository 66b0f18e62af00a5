import { createFlow, type RectangleCase } from "../../index.js";
import { type Benchmark, type Comparison, QUIET, worstOf } from "./benchmark.js";
import { MAIN_METHODS } from "./cavity.js";

type Method = RectangleCase["method"];

interface SpinUp {
  readonly table: string;
  readonly reynolds: number;
  readonly points: number;
  readonly tolerance: number;
  readonly times: readonly number[];
  /** For each station, ψ and ω at each time. */
  readonly values: readonly (readonly number[])[];
}

const STATIONS = [
  [0, 0],
  [0, 0.4],
  [0, 0.8],
  [0.4, 0.4],
  [0.8, 0.8],
] as const;

/** Clercx, J. Comput. Phys. 137 (1997). */
const SPIN_UPS: readonly SpinUp[] = [
  {
    table: "II",
    reynolds: 500,
    points: 81,
    tolerance: 1e-3,
    times: [25, 50, 100],
    values: [
      [-0.2566, -1.913, -0.1354, -1.232, -0.03622, -0.3404],
      [-0.184, -1.427, -0.09159, -0.6997, -0.02426, -0.1819],
      [-0.03534, 0.57, -0.01586, 0.3188, -0.004014, 0.104],
      [-0.1227, -0.7551, -0.05864, -0.2706, -0.0156, -0.06551],
      [1.085e-3, 0.3297, 1.588e-4, 0.146, -1.099e-4, 0.03768],
    ],
  },
  {
    table: "III",
    reynolds: 1000,
    points: 81,
    tolerance: 1e-3,
    times: [25, 50, 100],
    values: [
      [-0.341, -1.999, -0.2501, -1.903, -0.1311, -1.208],
      [-0.2612, -1.904, -0.1781, -1.397, -0.08822, -0.6791],
      [-0.05834, 0.6913, -0.03358, 0.5931, -0.01519, 0.2989],
      [-0.1853, -1.46, -0.1176, -0.7145, -0.05597, -0.2539],
      [2.358e-3, 0.4456, 1.356e-3, 0.2805, 4.057e-4, 0.1354],
    ],
  },
];

/** Its thin boundary layers need a fine grid, so one method runs it. */
const FAST_SPIN_UP: SpinUp = {
  table: "IV",
  reynolds: 2500,
  points: 145,
  tolerance: 1e-2,
  times: [10, 20, 50],
  values: [
    [-0.4538, -2, -0.4202, -2, -0.3488, -2],
    [-0.3735, -2, -0.3391, -2, -0.2686, -1.948],
    [-0.1284, -1.539, -0.08859, 0.8124, -0.05785, 0.9003],
    [-0.2949, -2, -0.2649, -1.994, -0.1922, -1.589],
    [-0.01631, -3.915, -5.445e-3, -0.1956, 1.248e-3, 0.211],
  ],
};

function spinUp(method: Method, { table, reynolds, points, tolerance, times, values }: SpinUp): Benchmark {
  return {
    name: `spin-up/${method}/${reynolds}`,
    source: `Clercx 1997, Table ${table}`,
    quick: reynolds === 500 && method === "stream-function",
    async run() {
      const domain = { x: [-1, 1], y: [-1, 1] };
      using flow = await createFlow(
        {
          geometry: "rectangle",
          method,
          domain,
          points: { x: points, y: points },
          viscosity: 1 / reynolds,
          initial: { vorticity: -2 },
        },
        QUIET,
      );
      const comparisons: Comparison[][] = [[], []];
      for (const [k, until] of times.entries()) {
        await flow.run({ until });
        for (const [i, [x, y]] of STATIONS.entries()) {
          for (const [j, name] of (["streamFunction", "vorticity"] as const).entries()) {
            comparisons[j].push({
              quantity: `${"ψω"[j]}(${x}, ${y}) at t = ${until}`,
              published: values[i][2 * k + j],
              computed: flow.sample(name, { x, y }),
              tolerance,
              relative: true,
            });
          }
        }
      }
      return comparisons.map(worstOf);
    },
  };
}

function kovasznay(method: Method): Benchmark {
  return {
    name: `kovasznay/${method}`,
    source: "Kovasznay 1948, exact",
    quick: true,
    async run() {
      const decay = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);
      const exact = { u: "1 - exp(a*x) * cos(2*pi*y)", v: "a / (2*pi) * exp(a*x) * sin(2*pi*y)" };
      const walls = { left: exact, right: exact, bottom: exact, top: exact };
      using flow = await createFlow(
        {
          geometry: "rectangle",
          method,
          parameters: { a: decay },
          domain: { x: [-0.5, 1], y: [-0.5, 0.5] },
          points: { x: 22, y: 25 },
          viscosity: 1 / 40,
          walls,
        },
        QUIET,
      );
      await flow.run({ steady: 1e-10, until: 30 });
      const published = 1 - Math.exp(0.3 * decay) * Math.cos(0.4 * Math.PI);
      return [
        {
          quantity: "u(0.3, 0.2), Re 40, 22 × 25",
          published,
          computed: flow.sample("u", { x: 0.3, y: 0.2 }),
          tolerance: 1e-10,
        },
      ];
    },
  };
}

export const RECTANGLE_BENCHMARKS: readonly Benchmark[] = [
  ...MAIN_METHODS.flatMap((method) => SPIN_UPS.map((table) => spinUp(method, table))),
  spinUp("stream-function", FAST_SPIN_UP),
  ...MAIN_METHODS.map(kovasznay),
];
