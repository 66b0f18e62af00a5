export { WhorlError, type WhorlErrorCode } from "../runtime/error.js";
export { createFft, type Fft, type FftOptions } from "./fft.js";
