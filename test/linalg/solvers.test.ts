import { expect, it } from "vitest";
import {
  createBandedSolver,
  createDenseSolver,
  createMatrixProduct,
  createTridiagonalSolver,
  type Solver,
  type SolverOptions,
} from "../../src/linalg/index.js";

let seed = 1;
function random(): number {
  seed = (seed * 48271) % 2147483647;
  return seed / 2 ** 30 - 1;
}

/** `places` lists the (row, column) of each stored entry. */
async function check(
  create: (options: SolverOptions) => Promise<Solver>,
  size: number,
  places: number[][],
  diagonal: (row: number) => number,
): Promise<void> {
  for (const [batch, columns] of [
    [1, 1],
    [3, 2],
    [35, 3],
    [2, 8],
  ]) {
    const entries = Float64Array.from(
      Array.from({ length: batch }, () => places.map(([i, j]) => (i === j ? diagonal(i) : random()))).flat(),
    );
    const input = Float64Array.from({ length: batch * size * columns }, random);
    const results: Float64Array[] = [];
    for (const backend of ["wasm", "js"] as const) {
      const plan = await create({ size, batch, columns, backend });
      plan.factor(entries);
      results.push(plan.solve(input));
      plan.dispose();
    }
    const [x, twin] = results;
    expect(x).toEqual(twin);
    const error = input.map((value, at) => {
      const [m, row, c] = [Math.floor(at / columns / size), Math.floor(at / columns) % size, at % columns];
      let scale = 0;
      for (let j = 0; j < size; j++) scale = Math.max(scale, Math.abs(x[(m * size + j) * columns + c]));
      places.forEach(([i, j], k) => {
        if (i === row && j >= 0 && j < size) value -= entries[m * places.length + k] * x[(m * size + j) * columns + c];
      });
      return Math.abs(value) / scale;
    });
    expect(Math.max(...error)).toBeLessThan(1e-13);
  }
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);

it.each([
  [1, 1, 1],
  [9, 0, 0],
  [17, 1, 1],
  [18, 2, 2],
  [12, 3, 0],
  [12, 0, 2],
  [3, 4, 5],
])("solves order %i with %i lower and %i upper diagonals", async (size, lower, upper) => {
  const places = range(0, size).flatMap((i) => range(i - lower, i + upper + 1).map((j) => [i, j]));
  for (const diagonal of [random, () => 9])
    await check((o) => createBandedSolver({ ...o, lower, upper }), size, places, diagonal);
});

it.each([1, 2])("solves with a border of %i, even round a singular core", async (border) => {
  const core = 11;
  const size = core + border;
  const places = range(0, size).flatMap((i) =>
    (i < core ? [i - 1, i, i + 1 < core ? i + 1 : -1, ...range(core, size)] : range(0, size)).map((j) => [i, j]),
  );
  for (const diagonal of [random, () => 4, () => 0, () => 1e-13])
    await check((o) => createTridiagonalSolver({ ...o, border }), size, places, diagonal);
});

it("solves dense systems with a zero diagonal", async () => {
  await check(
    createDenseSolver,
    7,
    range(0, 49).map((k) => [Math.floor(k / 7), k % 7]),
    () => 0,
  );
});

it("names the singular matrix and its pivot, and then refuses to solve", async () => {
  const plan = await createTridiagonalSolver({ size: 2, batch: 2 });
  expect(() => plan.factor(Float64Array.of(0, 2, 1, 1, 2, 0, 0, 1, 2, 2, 4, 0))).toThrow(
    "Matrix 1 of the batch is singular: pivot 1",
  );
  expect(() => plan.solve(plan.values)).toThrow("no factors");
  expect(() => plan.factor(new Float64Array(3))).toThrow("length 12");
});

it("multiplies matrices", async () => {
  const plan = await createMatrixProduct({ rows: 2, depth: 3, columns: 1 });
  expect([...plan.multiply(Float64Array.of(1, 2, 3, 4, 5, 6), Float64Array.of(1, 0, 2))]).toEqual([7, 16]);
});
