// The square of air between a hot wall and a cold one, in units of its side and the free-fall velocity.
import { createFlow, type RectangleCase } from "../../index.js";
import { type Benchmark, QUIET } from "./benchmark.js";
import { MAIN_METHODS } from "./cavity.js";

interface Convection {
  readonly rayleigh: string;
  readonly points: number;
  readonly nusselt: number;
  readonly tolerance: number;
  readonly source: string;
}

const PRANDTL = 0.71;
const HORTMANN = "Hortmann, Perić & Scheuerer 1990";
const LE_QUERE = "Le Quéré 1991";

const CONVECTIONS: readonly Convection[] = [
  { rayleigh: "1e4", points: 25, nusselt: 2.24475, tolerance: 1e-4, source: HORTMANN },
  { rayleigh: "1e5", points: 33, nusselt: 4.52164, tolerance: 1e-4, source: HORTMANN },
  { rayleigh: "1e6", points: 49, nusselt: 8.8252, tolerance: 1e-4, source: LE_QUERE },
  { rayleigh: "1e7", points: 65, nusselt: 16.52, tolerance: 1e-3, source: LE_QUERE },
];

function heatedCavity(method: RectangleCase["method"], convection: Convection): Benchmark {
  const { rayleigh, points, nusselt, tolerance, source } = convection;
  return {
    name: `heated-cavity/${method}/${rayleigh}`,
    source,
    quick: points <= 33,
    async run() {
      const viscosity = Math.sqrt(PRANDTL / Number(rayleigh));
      using flow = await createFlow(
        {
          geometry: "rectangle",
          method,
          domain: { x: [0, 1], y: [0, 1] },
          points: { x: points, y: points },
          viscosity,
          temperature: { diffusivity: viscosity / PRANDTL, buoyancy: { y: 1 } },
          walls: { left: { temperature: 0.5 }, right: { temperature: -0.5 } },
          initial: { temperature: "0.5 - x" },
        },
        QUIET,
      );
      await flow.run({ steady: 1e-7, until: 1000 });
      return [
        {
          quantity: `Nu of the hot wall, Ra ${rayleigh}, ${points}²`,
          published: nusselt,
          computed: flow.diagnostics().nusselt?.left ?? Number.NaN,
          tolerance,
          relative: true,
        },
      ];
    },
  };
}

export const HEATED_CAVITY_BENCHMARKS: readonly Benchmark[] = MAIN_METHODS.flatMap((method) =>
  CONVECTIONS.map((convection) => heatedCavity(method, convection)),
);
