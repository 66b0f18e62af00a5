export { WhorlError, type WhorlErrorCode } from "../runtime/error.js";
export { generateTurbulence, type Turbulence, type TurbulenceOptions } from "./isotropic.js";
export type { NamedSpectrum, Spectrum, SpectrumTable } from "./spectrum.js";
