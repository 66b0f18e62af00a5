import { checkArray, checkCount, checkKeys } from "../runtime/arguments.js";
import type { BackendOptions } from "../runtime/heap.js";
import { type Plan, planMembers, withLease } from "../runtime/pool.js";

export interface MatrixProductOptions extends BackendOptions {
  rows: number;
  depth: number;
  columns: number;
}

/** The product of row-major matrices, rows × depth by depth × columns. */
export interface MatrixProduct extends Plan {
  /** The plan's own arrays. Passing them in these roles skips the copies. */
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly result: Float64Array;
  multiply(left: Float64Array, right: Float64Array, output?: Float64Array): Float64Array;
}

export async function createMatrixProduct(options: MatrixProductOptions): Promise<MatrixProduct> {
  checkKeys("options", options, ["rows", "depth", "columns", "backend", "module"]);
  const { rows, depth, columns } = options;
  checkCount("rows", rows);
  checkCount("depth", depth);
  checkCount("columns", columns);
  const counts = [rows * depth, depth * columns, rows * columns];
  const layouts = [`${rows} × ${depth}`, `${depth} × ${columns}`, `${rows} × ${columns}`];
  return withLease(options, (lease) => {
    const [a, b, c] = counts.map((count) => lease.allocate(count));
    const [left, right, result] = [a, b, c].map((at, i) => lease.view(at, counts[i]));
    return {
      ...planMembers(lease),
      left,
      right,
      result,
      multiply(
        first: Float64Array,
        second: Float64Array,
        output: Float64Array = new Float64Array(counts[2]),
      ): Float64Array {
        lease.checkLive();
        checkArray("left", first, counts[0], layouts[0]);
        checkArray("right", second, counts[1], layouts[1]);
        checkArray("output", output, counts[2], layouts[2]);
        // Copying the first factor would overwrite a second that lies in `left`.
        const kept = second === left && first !== left ? second.slice() : second;
        if (first !== left) left.set(first);
        if (kept !== right) right.set(kept);
        lease.kernels.multiplyMatrices(c, columns, a, depth, b, columns, rows, columns, depth, 0);
        if (output !== result) output.set(result);
        return output;
      },
    };
  });
}
