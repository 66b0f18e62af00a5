import type { PeriodicBox } from "./box.js";
import { waveRanges } from "./spectra.js";
import type { PeriodicDiagnostics } from "./types.js";

/** Sums over the modes with k > 0 of their kinetic energy E, of k²E, and of E/k. */
export interface Moments {
  energy: number;
  enstrophy: number;
  length: number;
}

type Scales = Pick<
  PeriodicDiagnostics,
  "taylorScale" | "integralScale" | "taylorReynolds" | "kolmogorovScale" | "kmaxEta"
>;

/** The longitudinal scales of isotropic turbulence with these moments. Without fluctuations they are 0. */
export function turbulenceScales(box: PeriodicBox, { energy, enstrophy, length }: Moments): Scales {
  const { viscosity, axes } = box.setup;
  const moving = energy > 0 && enstrophy > 0;
  const taylorScale = moving ? Math.sqrt(((axes.length + 2) * energy) / enstrophy) : 0;
  const integralScale = moving ? ((box.flat ? 2 : 0.75 * Math.PI) * length) / energy : 0;
  if (viscosity === 0) return { taylorScale, integralScale };
  // (ν³/ε)^¼, in a form that cannot overflow as the flow dies away.
  const kolmogorovScale = moving ? Math.sqrt(viscosity / Math.sqrt(2 * enstrophy)) : 0;
  return {
    taylorScale,
    integralScale,
    taylorReynolds: (Math.sqrt((2 * energy) / axes.length) * taylorScale) / viscosity,
    kolmogorovScale,
    kmaxEta: kolmogorovScale * Math.min(...waveRanges(box).map(({ highest }) => highest)),
  };
}
