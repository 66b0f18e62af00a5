import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Matrix } from "../../src/linalg/matrix.js";
import { inverse, RankSolver } from "../../src/linalg/rank-solver.js";
import { Heap } from "../../src/runtime/heap.js";
import { failure } from "../case/failure.js";
import { apply, distance, multiply, noise, noiseRows, norm, type Rows, range, solveDense } from "./direct.js";

const size = fc.integer({ min: 1, max: 14 });
const spare = fc.nat(4);
const SEEDED = { seed: 5, numRuns: 60 };

describe.each(["wasm", "js"] as const)("RankSolver on %s", async (backend) => {
  const heap = await Heap.create({ backend });
  const solve = (matrix: Rows, rank: number, source: number[]): Float64Array => {
    const columns = matrix[0].length;
    const solver = new RankSolver(heap, matrix.length, columns, rank);
    const stored = range(columns).map((j) => heap.store(matrix.map((row) => row[j])));
    solver.factor((j) => stored[j]);
    const solution = heap.store(noise(columns, 1));
    solver.solve(solution, heap.store(source));
    return heap.read(solution, columns);
  };

  it("matches Gauss–Jordan elimination, however the rows are scaled", () => {
    const property = fc.property(size, fc.nat(), (n, seed) => {
      const [matrix, source] = [noiseRows(n, n, seed), noise(n, seed + 1)];
      const scales = noise(n, seed + 2).map((value) => 10 ** (8 * value));
      const expected = solveDense(matrix, source);
      const scaled = matrix.map((row, i) => row.map((entry) => entry * scales[i]));
      const actual = solve(
        scaled,
        n,
        source.map((value, i) => value * scales[i]),
      );
      expect(distance(actual, expected)).toBeLessThan(1e-11 * norm(expected));
    });
    fc.assert(property, SEEDED);
  });

  it("solves consistent systems of any shape and rank, with the spare unknowns at 0", () => {
    const property = fc.property(size, spare, spare, fc.nat(), (rank, spareRows, spareColumns, seed) => {
      const matrix = multiply(noiseRows(rank + spareRows, rank, seed), noiseRows(rank, rank + spareColumns, seed + 1));
      const source = apply(matrix, noise(rank + spareColumns, seed + 2));
      const solution = solve(matrix, rank, source);
      expect(distance(apply(matrix, solution), source)).toBeLessThan(1e-12);
      expect(solution.filter((value) => value === 0)).toHaveLength(spareColumns);
    });
    fc.assert(property, SEEDED);
  });

  it("reports a matrix of lower rank than promised", () => {
    expect(
      failure(() =>
        solve(
          [
            [1, 2],
            [2, 4],
          ],
          2,
          [1, 2],
        ),
      ).code,
    ).toBe("SINGULAR");
  });

  it("inverts a matrix that is not symmetric", () => {
    const matrix = noiseRows(7, 7, 3);
    const result = inverse(
      heap,
      Matrix.from(7, 7, (i, j) => matrix[i][j]),
    );
    const columns = range(7).flatMap((j) =>
      solveDense(
        matrix,
        range(7).map((i) => Number(i === j)),
      ),
    );
    expect(distance(result.transposed().data, columns)).toBeLessThan(1e-12);
  });
});
