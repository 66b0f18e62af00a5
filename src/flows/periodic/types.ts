import type { Diagnostics, Flow } from "../types.js";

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

/**
 * d(kineticEnergy + potentialEnergy)/dt = injection + production − dissipation − damping, apart from what a filter
 * removes. The case alone decides which keys are present. The scales are 0 while there are no fluctuations.
 */
export interface PeriodicDiagnostics extends Diagnostics {
  /** With a deformation radius R: the mean of ½ψ²/R². */
  potentialEnergy?: number;
  /** The power of forces and buoyancy. */
  injection: number;
  /** The power of the mean strain, −Σ aᵢ⟨uᵢ²⟩. */
  production: number;
  /** The loss to drag, hyperviscosity, hypofriction and eddy viscosity, and all loss of potential energy. */
  damping: number;
  /** Covariances of the velocity. */
  reynoldsStress: { uu: number; vv: number; uv: number; ww?: number; uw?: number; vw?: number };
  /** λ = √(15νu′²/ε), with 8 for 15 in 2D. u′² is the mean variance of a component. */
  taylorScale: number;
  /** (3π/4)·∫E/k dk / ∫E dk, with 2 for 3π/4 in 2D. */
  integralScale: number;
  /** With viscosity: u′λ/ν. */
  taylorReynolds?: number;
  /** With viscosity: η = (ν³/ε)^¼. */
  kolmogorovScale?: number;
  /** With viscosity: η times the highest wavenumber of the coarsest axis. */
  kmaxEta?: number;
  /** With strain or distortion: the factor by which each axis has been stretched. */
  stretch?: { x: number; y: number; z: number };
}

export interface PeriodicFlow extends Flow<"x" | "y" | "z", PeriodicFieldName, PeriodicDiagnostics> {
  sample(name: PeriodicFieldName, point: { x: number; y: number; z?: number }): number;
}
