import type { Flow } from "../types.js";

export type PeriodicFieldName =
  | "u"
  | "v"
  | "w"
  | "pressure"
  | "vorticity"
  | "vorticityX"
  | "vorticityY"
  | "vorticityZ"
  | "streamFunction"
  | "temperature";

export interface PeriodicFlow extends Flow<"x" | "y" | "z", PeriodicFieldName> {
  sample(name: PeriodicFieldName, point: { x: number; y: number; z?: number }): number;
}
