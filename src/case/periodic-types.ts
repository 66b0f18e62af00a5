import type { Constant, Field, Scheme, Temperature, Varying } from "./types.js";

type Axis = "x" | "y" | "z";

/** Flow in a doubly or triply periodic box. It is three-dimensional if `domain` and `points` have a z. */
export interface PeriodicCase {
  geometry: "periodic";
  parameters?: Record<string, Constant>;
  domain: { x: readonly Constant[]; y: readonly Constant[]; z?: readonly Constant[] };
  points: { x: Constant; y: Constant; z?: Constant };
  /** Kinematic viscosity. It may be 0. */
  viscosity: Constant;
  /** Damps at the rate coefficient·k^(2·order). */
  hyperviscosity?: { coefficient: Constant; order: Constant };
  /** Damps at the rate coefficient·k^(−2·order). */
  hypofriction?: { coefficient: Constant; order: Constant };
  /** In 2D: ω_t + u·∇ω + βv = ν∇²ω − drag·ω. */
  drag?: Constant;
  beta?: Constant;
  /** In 2D: the flow carries ω + ψ/R² in place of ω. */
  deformationRadius?: Constant;
  /** The form of the nonlinear term. The first three are for 2D. Default `"velocity"` in 2D and `"rogallo"` in 3D. */
  advection?:
    | "velocity"
    | "advective"
    | "flux"
    | "rogallo"
    | "rotational"
    | "convective"
    | "divergence"
    | "skew-symmetric"
    | "alternating"
    | "none";
  dealias?: "truncate" | "pad" | "phase-shift" | "none";
  /** Two shifted grids per evaluation (default), or one, shifted at random. */
  phaseShift?: "exact" | "random";
  /** In 3D: the finite-difference scheme whose modified wavenumbers the nonlinear term and the pressure take. */
  derivative?: "spectral" | "second-order" | "fourth-order" | "sixth-order" | "compact";
  /** In 3D: the spectral eddy-viscosity model. */
  eddyViscosity?: boolean;
  /** Applied after every step. */
  filter?: "exponential" | "lanczos" | "raised-cosine" | "sharpened-raised-cosine";
  /** A force on a band of |k|: along the velocity, at a set `power`, or with random phases and an rms `amplitude`. */
  forcing?: { wavenumbers: readonly Constant[]; power?: Constant; amplitude?: Constant; correlationTime?: Constant };
  /** For random forcing and shifts. Default 1. */
  seed?: Constant;
  /** In 3D: the mean flow's rates of strain, which sum to 0 and may depend on t. */
  strain?: Partial<Record<Axis, Varying<never>>>;
  /** In 3D: stretches, with product 1, that the box undergoes suddenly at t = 0. */
  distortion?: Partial<Record<Axis, Constant>>;
  temperature?: Temperature<Axis>;
  initial?: Partial<Record<"u" | "v" | "w" | "vorticity" | "temperature", Varying<Axis> | Field>>;
  force?: Partial<Record<"u" | "v" | "w", Varying<Axis>>>;
  time?: { step?: Constant | "auto"; scheme?: Scheme | "rk4" };
}
