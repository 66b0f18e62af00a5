export { WhorlError, type WhorlErrorCode } from "../runtime/error.js";
export { generateInflow, type InflowFrame, type InflowOptions } from "./inflow.js";
export {
  generateInhomogeneousTurbulence,
  type InhomogeneousOptions,
  type InhomogeneousTurbulence,
} from "./inhomogeneous.js";
export { generateTurbulence, type Turbulence, type TurbulenceOptions } from "./isotropic.js";
export { type ReadSpectrumOptions, readSpectrum } from "./read-spectrum.js";
export { type ReadStressesOptions, readStresses } from "./read-stresses.js";
export { type ReportOptions, reportTurbulence, type TurbulenceReport } from "./report.js";
export type { NamedSpectrum, Spectrum, SpectrumTable } from "./spectrum.js";
export type { Stress, Stresses, StressProfile } from "./stresses.js";
