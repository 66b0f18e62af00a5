import type { DuctAxis } from "../../case/types.js";
import type { Diagnostics, Flow } from "../types.js";

export interface DuctDiagnostics extends Diagnostics {
  /** The mean of w. */
  bulkVelocity: number;
  /** The uniform ∂p/∂z that drives the flow: given, or that which holds the bulk velocity. */
  pressureGradient: number;
}

/** `vorticity` is the magnitude, and `pressure` leaves out the uniform gradient of the drive. */
export type DuctFieldName =
  "u" | "v" | "w" | "pressure" | "vorticity" | "vorticityX" | "vorticityY" | "vorticityZ" | "temperature";

export interface DuctFlow extends Flow<DuctAxis, DuctFieldName> {
  diagnostics(): DuctDiagnostics;
}
