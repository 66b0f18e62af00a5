import { describe, expect, it } from "vitest";
import { Heap } from "../../src/runtime/heap.js";
import type { Pointer } from "../../src/runtime/memory.js";
import { Influence, type InfluenceProblem } from "../../src/spectral/influence.js";
import { apply, distance, noise, noiseRows, range, solveDense } from "../linalg/direct.js";

const INNER = 9;

/**
 * In each block, (σ + A)q = r + Bw with the constraint Cq = g, for the unknown w.
 * One more unknown and one more defect repeat the first, so that the influence matrix is singular.
 */
class Constrained implements InfluenceProblem {
  readonly blocks = [3, 4].map((rank) => ({ unknowns: rank + 1, defects: rank + 1, rank }));
  readonly solutions: number[][] = [];
  undrivenSolves = 0;
  private readonly data = this.blocks.map(({ rank }) => ({
    a: noiseRows(INNER, INNER, rank),
    b: noiseRows(INNER, rank, 10 + rank),
    c: noiseRows(rank, INNER, 20 + rank),
    r: noise(INNER, 30 + rank),
    g: noise(rank, 40 + rank),
  }));

  constructor(private readonly heap: Heap) {}

  respond(block: number, sigma: number, driven: boolean, unknowns: Pointer, defects: Pointer): void {
    const { b, c, r, g } = this.data[block];
    const w = this.heap.read(unknowns, g.length + 1);
    w[0] += w[g.length];
    const q = solveDense(
      this.shifted(block, sigma),
      apply(b, w).map((value, i) => value + (driven ? r[i] : 0)),
    );
    const wrong = apply(c, q).map((value, i) => value - (driven ? g[i] : 0));
    if (defects !== 0) this.heap.f64.set([...wrong, wrong[0]], defects);
    if (!driven) this.undrivenSolves++;
    this.solutions[block] = q;
  }

  /** q from one solve for q and w together. */
  coupledSolution(block: number, sigma: number): number[] {
    const { b, c, r, g } = this.data[block];
    const equations = this.shifted(block, sigma).map((row, i) => [...row, ...b[i].map((entry) => -entry)]);
    return solveDense([...equations, ...c.map((row) => [...row, ...g.map(() => 0)])], [...r, ...g]).slice(0, INNER);
  }

  private shifted(block: number, sigma: number): number[][] {
    return this.data[block].a.map((row, i) => row.map((entry, j) => entry + (i === j ? sigma : 0)));
  }
}

describe.each(["wasm", "js"] as const)("Influence on %s", async (backend) => {
  const heap = await Heap.create({ backend });

  it("matches the coupled solve in every block, as σ comes and goes", () => {
    const problem = new Constrained(heap);
    const influence = new Influence(heap, problem, 2);
    for (const sigma of [5, 8, 5, 13, 8, 1e6, 5]) {
      influence.solve(sigma);
      for (const block of range(2)) {
        expect(distance(problem.solutions[block], problem.coupledSolution(block, sigma))).toBeLessThan(1e-11);
      }
    }
  });

  it("builds matrices only for a σ that is not among the latest used", () => {
    const problem = new Constrained(heap);
    const influence = new Influence(heap, problem, 2);
    const built = [5, 8, 5, 13, 5, 8].map((sigma) => {
      problem.undrivenSolves = 0;
      influence.solve(sigma);
      return problem.undrivenSolves > 0;
    });
    expect(built).toEqual([true, true, false, true, false, true]);
  });
});
