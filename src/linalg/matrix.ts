import type { Heap } from "../runtime/heap.js";

/** A row-major matrix outside linear memory, for building operators. No time step touches one. */
export class Matrix {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly data: Float64Array = new Float64Array(rows * columns),
  ) {}

  static from(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
    const matrix = new Matrix(rows, columns);
    for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix.data[at++] = entry(i, j);
    return matrix;
  }

  static identity(size: number): Matrix {
    return Matrix.from(size, size, (i, j) => (i === j ? 1 : 0));
  }

  get(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  set(row: number, column: number, value: number): void {
    this.data[row * this.columns + column] = value;
  }

  row(index: number): Float64Array {
    return this.data.subarray(index * this.columns, (index + 1) * this.columns);
  }

  transposed(): Matrix {
    return Matrix.from(this.columns, this.rows, (i, j) => this.get(j, i));
  }

  /** The leading rows and columns, filled out with zeros where there are too few. */
  resized(rows: number, columns: number): Matrix {
    return Matrix.from(rows, columns, (i, j) => (i < this.rows && j < this.columns ? this.get(i, j) : 0));
  }
}

/** The product of the factors, from left to right, on the heap's kernels. */
export function product(heap: Heap, first: Matrix, ...rest: Matrix[]): Matrix {
  return rest.reduce(
    (left, right) =>
      heap.scoped(() => {
        const { rows, columns: depth } = left;
        const { columns } = right;
        const a = heap.store(left.data);
        const b = heap.store(right.data);
        const c = heap.allocate(rows * columns);
        heap.kernels.multiplyMatrices(c, columns, a, depth, b, columns, rows, columns, depth, 0);
        return new Matrix(rows, columns, heap.read(c, rows * columns));
      }),
    first,
  );
}
