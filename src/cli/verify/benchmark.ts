/** One published or exact number, beside ours. */
export interface Comparison {
  readonly quantity: string;
  readonly published: number;
  readonly computed: number;
  readonly tolerance: number;
  /** Whether the error is taken relative to the published value. */
  readonly relative?: boolean;
}

export interface Benchmark {
  /** `family/variant`. Either part selects it. */
  readonly name: string;
  readonly source: string;
  /** Quick benchmarks together take under two minutes. */
  readonly quick: boolean;
  run(): Promise<readonly Comparison[]>;
}

export function errorOf({ published, computed, relative }: Comparison): number {
  return Math.abs(computed - published) / (relative ? Math.abs(published) : 1);
}

/** The comparison that is furthest out, to stand for a whole table. A NaN always wins. */
export function worstOf(comparisons: readonly Comparison[]): Comparison {
  const strain = (comparison: Comparison): number =>
    Number.isNaN(errorOf(comparison)) ? Number.POSITIVE_INFINITY : errorOf(comparison) / comparison.tolerance;
  const worst = comparisons.reduce((most, other) => (strain(other) > strain(most) ? other : most));
  return { ...worst, quantity: `${worst.quantity}, the worst of ${comparisons.length}` };
}

/** Published cases are often coarse on purpose. */
export const QUIET = { onWarning: (): void => {} };
