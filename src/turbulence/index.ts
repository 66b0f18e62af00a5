export { WhorlError, type WhorlErrorCode } from "../runtime/error.js";
export { generateTurbulence, type Turbulence, type TurbulenceOptions } from "./isotropic.js";
export { type ReadSpectrumOptions, readSpectrum } from "./read-spectrum.js";
export { type ReadStressesOptions, readStresses, type StressProfile } from "./read-stresses.js";
export { type ReportOptions, reportTurbulence, type TurbulenceReport } from "./report.js";
export type { NamedSpectrum, Spectrum, SpectrumTable } from "./spectrum.js";
