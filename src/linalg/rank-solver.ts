import { WhorlError } from "../runtime/error.js";
import type { Heap } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import { Matrix } from "./matrix.js";

/**
 * Solves a consistent system of known rank, square or not, by equilibrated LU with complete pivoting.
 * The elimination stops at the rank: the equations left over are redundant, and the unknowns left over are set to 0.
 * Knowing the rank avoids a threshold, which no scaling makes safe for every grid and step.
 */
export class RankSolver {
  private readonly factors: Pointer;
  private readonly rowOrder: Pointer;
  private readonly columnOrder: Pointer;
  private readonly rowWeights: Pointer;
  private readonly columnWeights: Pointer;
  private readonly work: Pointer;

  constructor(
    private readonly heap: Heap,
    private readonly rows: number,
    private readonly columns: number,
    private readonly rank: number,
    /** The last `soft` equations weigh less, so that those which are left over are among them. */
    private readonly soft = 0,
  ) {
    this.factors = heap.allocate(rows * columns);
    this.rowOrder = heap.allocate(rows);
    this.columnOrder = heap.allocate(columns);
    this.rowWeights = heap.allocate(rows);
    this.columnWeights = heap.allocate(columns);
    this.work = heap.allocate(rows + columns);
  }

  /** Factors the matrix whose columns `column` returns in turn. */
  factor(column: (index: number) => Pointer): void {
    const { heap, rows, columns, rank, factors, work } = this;
    const { kernels } = heap;
    const rowWeights = work;
    const columnWeights = work + rows;
    for (let j = 0; j < columns; j++) {
      const values = column(j);
      const weight = 1 / (kernels.largest(values, rows) || 1);
      kernels.scale(values, weight, values, rows);
      kernels.copyStrided(factors + j, columns, values, 1, rows);
      heap.f64[columnWeights + j] = weight;
      heap.i32[2 * this.columnOrder + j] = j;
    }
    for (let i = 0; i < rows; i++) {
      const row = factors + i * columns;
      const weight = (i < rows - this.soft ? 1 : 1e-4) / (kernels.largest(row, columns) || 1);
      kernels.scale(row, weight, row, columns);
      heap.f64[rowWeights + i] = weight;
      heap.i32[2 * this.rowOrder + i] = i;
    }
    const found = kernels.factorComplete(factors, columns, rows, columns, rank, this.rowOrder, this.columnOrder);
    if (found < rank) {
      throw new WhorlError("SINGULAR", `Expected a ${rows} × ${columns} matrix of rank ${rank}; pivot ${found} is 0.`);
    }
    const { f64, i32 } = heap;
    for (let k = 0; k < rank; k++) {
      f64[this.rowWeights + k] = f64[rowWeights + i32[2 * this.rowOrder + k]];
      f64[this.columnWeights + k] = f64[columnWeights + i32[2 * this.columnOrder + k]];
    }
  }

  /** `solution` may be `source`. */
  solve(solution: Pointer, source: Pointer): void {
    const { rank, work } = this;
    const { kernels } = this.heap;
    kernels.gatherWeighted(work, source, this.rowOrder, this.rowWeights, rank);
    kernels.substitute(work, this.factors, this.columns, rank);
    kernels.fill(solution, 0, this.columns);
    kernels.scatterWeighted(solution, work, this.columnOrder, this.columnWeights, rank);
  }
}

export function inverse(heap: Heap, matrix: Matrix): Matrix {
  const size = matrix.rows;
  return heap.scoped(() => {
    // The rows of A, taken as columns, give Aᵀ; the columns of its inverse are the rows of A⁻¹.
    const rows = heap.store(matrix.data);
    const solver = new RankSolver(heap, size, size, size);
    solver.factor((index) => rows + index * size);
    const result = heap.store(Matrix.identity(size).data);
    for (let i = 0; i < size; i++) solver.solve(result + i * size, result + i * size);
    return new Matrix(size, size, heap.read(result, size * size));
  });
}
