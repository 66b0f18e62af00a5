// Implicit–explicit schemes for q′ = F + N, where F is the viscous and constraint term and N is the rest.

/**
 * One step of size Δt from the levels q₀ (newest), q₁, …:
 * lead·q − Δt·F = Σ states[j]·q_j + Δt·Σ explicit[j]·N_j + Δt·implicit·F₀.
 */
export interface MultistepWeights {
  lead: number;
  states: readonly number[];
  explicit: readonly number[];
  implicit: number;
}

/**
 * Stage i of a Runge–Kutta step, counted from 1, with q₀ the start:
 * q_i = q₀ + Δt·Σ_{j<i} (explicit[j]·N_j + implicit[j]·F_j) + Δt·diagonal·F_i. The last stage is the result.
 */
export interface Stage {
  /** The stage's time, as a fraction of the step. */
  at: number;
  explicit: readonly number[];
  implicit: readonly number[];
  diagonal: number;
}

export interface TimeScheme {
  readonly order: number;
  /** How many levels a step reads. */
  readonly levels: number;
  /** Whether a step reads F₀. Only a solve gives it, so the first step is taken by `STARTER`. */
  readonly needsImplicit: boolean;
  /** The largest CFL number that the automatic step allows: the reach along the imaginary axis, over π. */
  readonly cflLimit: number;
  /** For a multistep scheme. A scheme with neither this nor `stages` needs an integrating factor. `ages[j]` is how long before the new level q_j stands, in steps: 1, 2, … when uniform. */
  readonly weights?: (ages: readonly number[]) => MultistepWeights;
  readonly stages?: readonly Stage[];
}

/** Backward differences for q′ and extrapolation for N (Ascher, Ruuth & Wetton 1995), at any spacing. */
function backwardDifference(order: number, cflLimit: number): TimeScheme {
  return {
    order,
    levels: order,
    needsImplicit: false,
    cflLimit,
    weights(ages) {
      const explicit = ages.map((age, j) =>
        ages.reduce((weight, other, k) => (k === j ? weight : (weight * other) / (other - age)), 1),
      );
      const states = explicit.map((weight, j) => weight / ages[j]);
      return { lead: states.reduce((sum, weight) => sum + weight), states, explicit, implicit: 0 };
    },
  };
}

/** Crank–Nicolson for F and second-order Adams–Bashforth for N. */
const cnab2: TimeScheme = {
  order: 2,
  levels: 2,
  needsImplicit: true,
  cflLimit: 0.15,
  weights(ages) {
    const ratio = 1 / (ages[1] - 1);
    return { lead: 2, states: [2, 0], explicit: [2 + ratio, -ratio], implicit: 1 };
  },
};

/** The three-stage scheme of Spalart, Moser & Rogers (1991): third order for N alone, and second with F. */
const rk3: TimeScheme = {
  order: 2,
  levels: 1,
  needsImplicit: true,
  cflLimit: 0.5,
  stages: [
    { at: 8 / 15, explicit: [8 / 15], implicit: [29 / 96], diagonal: 37 / 160 },
    { at: 2 / 3, explicit: [1 / 4, 5 / 12], implicit: [29 / 96, 5 / 32], diagonal: 5 / 24 },
    { at: 1, explicit: [1 / 4, 0, 3 / 4], implicit: [29 / 96, 5 / 32, 3 / 8], diagonal: 1 / 6 },
  ],
};

/**
 * Takes the steps for which a scheme lacks history: scheme (4,4,3) of Ascher, Ruuth & Spiteri (1997). Its local error
 * is of fourth order, it damps an impulsive start, and all its stages share one σ.
 */
export const STARTER: readonly Stage[] = [
  { at: 1 / 2, explicit: [1 / 2], implicit: [0], diagonal: 1 / 2 },
  { at: 2 / 3, explicit: [11 / 18, 1 / 18], implicit: [0, 1 / 6], diagonal: 1 / 2 },
  { at: 1 / 2, explicit: [5 / 6, -5 / 6, 1 / 2], implicit: [0, -1 / 2, 1 / 2], diagonal: 1 / 2 },
  { at: 1, explicit: [1 / 4, 7 / 4, 3 / 4, -7 / 4], implicit: [0, 3 / 2, -3 / 2, 1 / 2], diagonal: 1 / 2 },
];

// sbdf1, sbdf2 and cnab2 hold none of the imaginary axis, and lean on viscosity: their limits keep the growth small.
export const SCHEMES = {
  sbdf1: backwardDifference(1, 0.05),
  sbdf2: backwardDifference(2, 0.15),
  sbdf3: backwardDifference(3, 0.2),
  sbdf4: backwardDifference(4, 0.17),
  cnab2,
  rk3,
  rk4: { order: 4, levels: 1, needsImplicit: false, cflLimit: 0.8 },
} as const satisfies Record<string, TimeScheme>;

/** How many values of σ a solver should keep ready: the scheme's own, and one for a start or a landing. */
export function sigmaCount(scheme: TimeScheme): number {
  return (scheme.stages?.length ?? 1) + 1;
}
