import { EigenvalueDecomposition } from "ml-matrix";
import type { Heap } from "../runtime/heap.js";
import { Matrix, product } from "./matrix.js";
import { inverse } from "./rank-solver.js";

/** A = vectors · diag(values) · inverse, with the values descending. */
export interface Diagonalization {
  values: Float64Array;
  vectors: Matrix;
  inverse: Matrix;
}

/** Diagonalises a matrix whose eigenvalues are real and distinct. */
export function diagonalize(heap: Heap, matrix: Matrix): Diagonalization {
  const size = matrix.rows;
  const rows = Array.from({ length: size }, (_, i) => Array.from(matrix.row(i)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows);
  const columns = realEigenvalues
    .map((value, index) => ({ value, vector: eigenvectorMatrix.getColumn(index) }))
    .sort((a, b) => b.value - a.value)
    .map(({ vector }) => {
      const peak = vector.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most));
      return vector.map((entry) => entry / peak);
    });
  const rough = Matrix.from(size, size, (i, j) => columns[j][i]);

  // QR errs by ε‖A‖, and ‖A‖ grows as N⁴ for a Chebyshev second derivative, which would cost the smooth modes
  // their last digits. One Newton step on all the eigenpairs restores them.
  const nearlyDiagonal = product(heap, inverse(heap, rough), product(heap, matrix, rough));
  const values = Float64Array.from({ length: size }, (_, i) => nearlyDiagonal.get(i, i));
  const update = Matrix.from(size, size, (i, j) => (i === j ? 1 : nearlyDiagonal.get(i, j) / (values[j] - values[i])));
  const vectors = product(heap, rough, update);
  return { values, vectors, inverse: inverse(heap, vectors) };
}
