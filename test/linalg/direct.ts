// Slow, plain linear algebra on arrays of rows, as a reference.
import fc from "fast-check";

export type Rows = number[][];

/** Seeded values, uniform in [−1, 1]. */
export function noise(count: number, seed: number): number[] {
  return fc.sample(fc.noBias(fc.integer()), { seed, numRuns: count }).map((whole) => whole / 2 ** 31);
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

export function noiseRows(rows: number, columns: number, seed: number): Rows {
  const values = noise(rows * columns, seed);
  return range(rows).map((i) => values.slice(i * columns, (i + 1) * columns));
}

export function apply(matrix: Rows, vector: ArrayLike<number>): number[] {
  return matrix.map((row) => row.reduce((sum, entry, j) => sum + entry * vector[j], 0));
}

export function multiply(left: Rows, right: Rows): Rows {
  return left.map((row) => right[0].map((_, j) => row.reduce((sum, entry, k) => sum + entry * right[k][j], 0)));
}

/** Gauss–Jordan elimination with partial pivoting. */
export function solveDense(matrix: Rows, source: number[]): number[] {
  const size = source.length;
  const rows = matrix.map((row, i) => [...row, source[i]]);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = 0; i < size; i++) {
      const factor = rows[i][k] / rows[k][k];
      if (i !== k) for (let j = k; j <= size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, i) => row[size] / row[i]);
}

/** The maximum norm; NaN if any value is. */
export function norm(values: ArrayLike<number>): number {
  return Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length !== b.length) throw new Error(`Cannot compare ${a.length} values with ${b.length}.`);
  return norm(Array.from(a, (value, i) => value - b[i]));
}
