import { createFlow, type RectangleCase } from "../../index.js";
import { type Benchmark, type Comparison, QUIET, worstOf } from "./benchmark.js";
import { HORIZONTAL_LINE, VERTICAL_LINE } from "./botella-peyret.js";

type Method = NonNullable<RectangleCase["method"]>;

export const MAIN_METHODS: readonly Method[] = ["stream-function", "velocity-vorticity", "influence-matrix"];

function cavity(method: Method, points: number, reynolds: number, lid: string | number): RectangleCase {
  return {
    geometry: "rectangle",
    method,
    domain: { x: [0, 1], y: [0, 1] },
    points: { x: points, y: points },
    viscosity: 1 / reynolds,
    walls: { top: { u: lid } },
  };
}

/** Re, and the primary vortex's ψ, x and y. They round to Clercx's Table I, which has four digits. */
const PRIMARY_VORTICES: readonly (readonly number[])[] = [
  [100, -0.08369165, 0.607356, 0.753973],
  [400, -0.08589751, 0.577531, 0.616108],
  [1000, -0.08719846, 0.542561, 0.573083],
];

function regularised(method: Method, [reynolds, published, x, y]: readonly number[]): Benchmark {
  return {
    name: `regularised-cavity/${method}/${reynolds}`,
    source: "Legendre–Galerkin, degree 44; Clercx 1997, Table I",
    quick: reynolds === 100 || method === "stream-function",
    async run() {
      using flow = await createFlow(cavity(method, 49, reynolds, "16 * x^2 * (1 - x)^2"), QUIET);
      await flow.run({ steady: 5e-9 });
      return [
        {
          quantity: `ψ of the primary vortex, Re ${reynolds}, 49²`,
          published,
          computed: flow.sample("streamFunction", { x, y }),
          tolerance: 1e-7,
        },
      ];
    },
  };
}

function plainLid(method: Method): Benchmark {
  return {
    name: `cavity/${method}`,
    source: "Botella & Peyret 1998",
    quick: false,
    async run() {
      using coarse = await createFlow(cavity("stream-function", 65, 1000, -1), QUIET);
      await coarse.run({ steady: 1e-6 });
      const initial = { u: coarse.field("u"), v: coarse.field("v") };
      using flow = await createFlow({ ...cavity(method, 97, 1000, -1), initial }, QUIET);
      await flow.run({ steady: 2e-8, until: 250 });
      const tolerance = method === "stream-function" ? 1e-6 : 1e-5;
      const centre = flow.sample("pressure", { x: 0.5, y: 0.5 });
      const pressure = (x: number, y: number, published: number): Comparison => ({
        quantity: `p(${x}, ${y})`,
        published,
        computed: flow.sample("pressure", { x, y }) - centre,
        tolerance: 1e-5,
      });
      return [
        worstOf(
          VERTICAL_LINE.map(([y, published]) => ({
            quantity: `u(0.5, ${y})`,
            published,
            computed: flow.sample("u", { x: 0.5, y }),
            tolerance,
          })),
        ),
        worstOf(
          HORIZONTAL_LINE.map(([x, published]) => ({
            quantity: `v(${x}, 0.5)`,
            published,
            computed: flow.sample("v", { x, y: 0.5 }),
            tolerance,
          })),
        ),
        worstOf([
          ...VERTICAL_LINE.map(([y, , p]) => pressure(0.5, y, p)),
          ...HORIZONTAL_LINE.map(([x, , p]) => pressure(x, 0.5, p)),
        ]),
      ];
    },
  };
}

export const CAVITY_BENCHMARKS: readonly Benchmark[] = [
  ...MAIN_METHODS.flatMap((method) => PRIMARY_VORTICES.map((vortex) => regularised(method, vortex))),
  ...MAIN_METHODS.map(plainLid),
];
