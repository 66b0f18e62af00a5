import { createFlow } from "../../index.js";
import { generateTurbulence } from "../../turbulence/index.js";
import { resolveSpectrum } from "../../turbulence/spectrum.js";
import { type Benchmark, type Comparison, QUIET } from "./benchmark.js";

// Comte-Bellot & Corrsin, J. Fluid Mech. 48 (1971), in cm and s, as tabulated with Saad's TurboGenPY.
const WAVENUMBERS = [0.11, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 2.5, 3, 4, 6];
const STATIONS = [
  { meshes: 42, energy: [30, 60, 129, 230, 322, 435, 457, 380, 270, 168, 120, 89, 70.3, 47, 24.7] },
  { meshes: 98, energy: [25, 55, 106, 196, 195, 202, 168, 127, 79.2, 47.8, 34.6, 28.6, 23.1, 14.3, 5.95] },
  { meshes: 171, energy: [20, 49.7, 92, 120, 125, 98, 81.5, 60.2, 39.4, 24.1, 16.5, 12.5, 9.12, 5.62, 1.69] },
];
/** The time in which the stream passes one mesh of the grid. */
const MESH_TIME = 5.08 / 1000;
/** The box's lowest wavenumber, and the shells that are compared. */
const UNIT = 1 / 9;
const SHELLS = 27;

export const GRID_TURBULENCE_BENCHMARKS: readonly Benchmark[] = [
  {
    name: "grid-turbulence/large-eddy",
    source: "Comte-Bellot & Corrsin 1971",
    quick: false,
    async run() {
      const side = [0, (2 * Math.PI) / UNIT];
      const box = { domain: { x: side, y: side, z: side }, points: { x: 64, y: 64, z: 64 } };
      const [first, ...later] = STATIONS;
      const initial = await generateTurbulence({ ...box, spectrum: { wavenumber: WAVENUMBERS, energy: first.energy } });
      using flow = await createFlow(
        { ...box, geometry: "periodic", viscosity: 0.15, dealias: "phase-shift", eddyViscosity: true, initial },
        QUIET,
      );
      const comparisons: Comparison[] = [];
      for (const { meshes, energy } of later) {
        await flow.run({ until: (meshes - first.meshes) * MESH_TIME });
        const measured = resolveSpectrum({ wavenumber: WAVENUMBERS, energy });
        const spectrum = flow.spectra().energy;
        const resolved = spectrum.slice(1, SHELLS + 1).reduce((sum, value) => sum + value * UNIT, 0);
        comparisons.push(
          {
            quantity: `energy below k = 3, station ${meshes}, 64³`,
            published: measured.moment(0, UNIT / 2, (SHELLS + 0.5) * UNIT),
            computed: resolved,
            tolerance: 0.15,
            relative: true,
          },
          {
            quantity: `E(1), station ${meshes}`,
            published: measured.at(1),
            computed: spectrum[9],
            tolerance: 0.25,
            relative: true,
          },
        );
      }
      return comparisons;
    },
  },
];
