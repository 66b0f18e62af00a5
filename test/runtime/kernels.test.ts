import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Heap } from "../../src/runtime/heap.js";
import type { Kernels } from "../../src/runtime/kernels.js";
import { distance, multiply, noise, range, solveDense } from "../linalg/direct.js";

const heaps = [await Heap.create({ backend: "js" }), await Heap.create({ backend: "wasm" })];
/** A trial works in six regions of noise. Regions start at odd and even addresses, and no kernel fills one. */
const REGION = 601;
const [O, P, Q, R, S, T] = range(6).map((i) => 4 + i * REGION);
const NOISE = noise(6 * REGION + 1000, 1);

interface Trial {
  /** `at` is the start of the memory. */
  run(kernels: Kernels, at: number, heap: Heap): unknown;
  /** Does the same to `f` by the definition, reading from the untouched `m`. */
  direct(f: number[], m: number[]): unknown;
}
/** Three sizes from 0 to 19, and a choice. */
type Plan = (n: number, k: number, l: number, flag: boolean) => Trial;

function each(count: number, work: (i: number) => unknown): void {
  for (let i = 0; i < count; i++) work(i);
}
const total = (count: number, term: (i: number) => number): number => range(count).reduce((sum, i) => sum + term(i), 0);
function write(f: number[], count: number, value: (i: number) => number, place = (i: number) => O + i): void {
  for (let i = 0; i < count; i++) f[place(i)] = value(i);
}
/** A part changes sign in a mirror image once for each axis in which it is both odd and mirrored. */
const image = (part: (quadrant: number) => number, mirror: number): number =>
  total(4, (quadrant) => [1, -1, -1, 1][quadrant & mirror] * part(quadrant));
const imageAt = (m: number[], at: number, size: number, mirror: number): number =>
  image((q) => m[at + q * size], mirror);

/** The input may be the output. */
const pointwise =
  (
    run: (kernels: Kernels, at: number, x: number, count: number) => void,
    value: (x: number, m: number[], i: number) => number,
  ): Plan =>
  (n, k, _, inPlace) => ({
    run: (kernels, at) => run(kernels, at, at + (inPlace ? O : P), n + k),
    direct: (f, m) => write(f, n + k, (i) => value(m[(inPlace ? O : P) + i], m, i)),
  });

const permuting =
  (name: "gatherWeighted" | "scatterWeighted"): Plan =>
  (n, k) => {
    const order = range(n).sort((a, b) => NOISE[a + k] - NOISE[b + k]);
    return {
      run(kernels, at, heap) {
        const indices = heap.allocate(n);
        heap.i32.set(order, 2 * indices);
        kernels[name](at + O, at + P, indices, at + Q, n);
      },
      direct: (f, m) =>
        name === "gatherWeighted"
          ? write(f, n, (i) => m[Q + i] * m[P + order[i]])
          : write(
              f,
              n,
              (i) => m[Q + i] * m[P + i],
              (i) => O + order[i],
            ),
    };
  };

const PLANS: Record<string, Plan> = {
  fill: pointwise(
    (kernels, at, _, n) => kernels.fill(at + O, 2.5, n),
    () => 2.5,
  ),
  copy: pointwise(
    (kernels, at, x, n) => kernels.copy(at + O, x, n),
    (x) => x,
  ),
  scale: pointwise(
    (kernels, at, x, n) => kernels.scale(at + O, -0.3, x, n),
    (x) => -0.3 * x,
  ),
  magnitudes: pointwise(
    (kernels, at, x, n) => kernels.magnitudes(at + O, x, n),
    (x) => Math.abs(x),
  ),
  combine: pointwise(
    (kernels, at, x, n) => kernels.combine(at + O, 0.3, x, -7, at + Q, n),
    (x, m, i) => 0.3 * x - 7 * m[Q + i],
  ),
  combineFour: pointwise(
    (kernels, at, x, n) => kernels.combineFour(at + O, 0.3, x, -7, at + Q, 1.1, at + R, 5, at + S, n),
    (x, m, i) => 0.3 * x - 7 * m[Q + i] + 1.1 * m[R + i] + 5 * m[S + i],
  ),
  copyStrided: (n, k, l) => ({
    run: (kernels, at) => kernels.copyStrided(at + O, k + 1, at + P, l + 1, n),
    direct: (f, m) =>
      write(
        f,
        n,
        (i) => m[P + i * (l + 1)],
        (i) => O + i * (k + 1),
      ),
  }),
  largest: (n, k) => ({
    run: (kernels, at) => kernels.largest(at + P, n + k),
    direct: (_, m) => Math.max(0, ...m.slice(P, P + n + k).map(Math.abs)),
  }),
  dot: (n, k) => ({
    run: (kernels, at) => kernels.dot(at + P, at + Q, n + k),
    direct: (_, m) => total(n + k, (i) => m[P + i] * m[Q + i]),
  }),
  multiplyMatrices: (n, k, l, add) => ({
    run: (kernels, at) => kernels.multiplyMatrices(at + O, k + 1, at + P, l + 2, at + Q, k + 3, n, k, l, Number(add)),
    direct: (f, m) =>
      each(n, (i) => {
        const row = O + i * (k + 1);
        const entry = (j: number) => total(l, (d) => m[P + i * (l + 2) + d] * m[Q + d * (k + 3) + j]);
        write(
          f,
          k,
          (j) => entry(j) + (add ? m[row + j] : 0),
          (j) => row + j,
        );
      }),
  }),
  multiplyVector: (n, k) => ({
    run: (kernels, at) => kernels.multiplyVector(at + O, at + P, k + 3, at + Q, n, k),
    direct: (f, m) => write(f, n, (i) => total(k, (j) => m[P + i * (k + 3) + j] * m[Q + j])),
  }),
  substitute: (n, k) => {
    const lu = range(n).map((i) => range(n + 1).map((j) => (i === j ? 2 : NOISE[k + i * n + j] / 4)));
    const lower = range(n).map((i) => range(n).map((j) => (j < i ? lu[i][j] : Number(i === j))));
    const upper = range(n).map((i) => range(n).map((j) => (j < i ? 0 : lu[i][j])));
    return {
      run: (kernels, at, heap) => kernels.substitute(at + O, heap.store(lu.flat()), n + 1, n),
      direct: (f, m) => f.splice(O, n, ...solveDense(multiply(lower, upper), m.slice(O, O + n))),
    };
  },
  gatherWeighted: permuting("gatherWeighted"),
  scatterWeighted: permuting("scatterWeighted"),
  mirror: (n, _k, _l, inPlace) => ({
    run: (kernels, at) => kernels.mirror(at + O, at + (inPlace ? O : P), 0.3, 2 * n),
    direct: (f, m) =>
      write(f, 8 * n, (i) => 0.3 * imageAt(m, (inPlace ? O : P) + (i % (2 * n)), 2 * n, Math.floor(i / (2 * n)))),
  }),
  sumProducts: (n, _k, _l, inPlace) => ({
    run: (kernels, at) => kernels.sumProducts(at + O, 0.3, at + P, at + Q, -2, at + R, at + (inPlace ? O : T), 2 * n),
    direct: (f, m) =>
      write(f, 8 * n, (i) => {
        const product = (mirror: number): number => {
          const [p, q, r, s] = [P, Q, R, inPlace ? O : T].map((at) => imageAt(m, at + (i % (2 * n)), 2 * n, mirror));
          return 0.3 * p * q - 2 * r * s;
        };
        return image(product, Math.floor(i / (2 * n))) / 4;
      }),
  }),
  largestRate: (n, k) => {
    const [rows, columns] = [1 + (n % 9), 2 + 2 * (k % 7)];
    return {
      run: (kernels, at) => kernels.largestRate(at + P, at + Q, at + R, at + S, rows, columns),
      direct(_, m) {
        const rates = range(4 * rows * columns).map((index) => {
          const [slot, mirror] = [index >> 2, index & 3];
          const [i, j] = [slot % columns, Math.floor(slot / columns)];
          const [u, v] = [P, Q].map((at) => Math.abs(imageAt(m, at + slot, rows * columns, mirror)));
          return u * m[R + i] + v * m[S + j] - m[R + columns + i] - m[S + rows + j];
        });
        return Math.max(0, ...rates);
      },
    };
  },
  invertSeparable: (n, k, l) => ({
    run: (kernels, at) => kernels.invertSeparable(at + O, 4, at + Q, at + R, n, k, k + (l % 3)),
    direct: (f, m) =>
      each(n, (j) =>
        write(
          f,
          k,
          (i) => 1 / (4 - m[R + j] - m[Q + i]),
          (i) => O + j * (k + (l % 3)) + i,
        ),
      ),
  }),
  solveSeparable: (n, k, l, inPlace) => {
    const [stride, source] = [k + 1 + (l % 3), inPlace ? O : P];
    return {
      run: (kernels, at) => kernels.solveSeparable(at + O, at + source, 0.3, at + S, at + Q, at + R, n, k, stride),
      direct: (f, m) =>
        each(n, (j) => {
          const walls = (i: number) => m[Q + i] * m[O + j * stride + k] + m[R + j] * m[O + n * stride + i];
          const value = (i: number) => (0.3 * m[source + j * stride + i] + walls(i)) * m[S + j * stride + i];
          write(f, k, value, (i) => O + j * stride + i);
        }),
    };
  },
};

const size = fc.noBias(fc.nat(19));

describe("kernels", () => {
  it.each(Object.entries(PLANS))("%s follows its definition, with the same bits on both back ends", (_, plan) => {
    const property = fc.property(size, size, size, fc.boolean(), fc.nat(999), (n, k, l, flag, offset) => {
      const { run, direct } = plan(n, k, l, flag);
      const memory = NOISE.slice(offset, offset + 6 * REGION);
      const returned = (result: unknown): number => (typeof result === "number" ? result : 0);
      const expected = [...memory];
      expected.push(returned(direct(expected, memory)));
      const [js, wasm] = heaps.map((heap) =>
        heap.scoped(() => {
          const at = heap.store([...memory, 0]);
          heap.f64[at + memory.length] = returned(run(heap.kernels, at, heap));
          return heap.read(at, expected.length);
        }),
      );
      expect(distance(js, expected)).toBeLessThan(1e-13);
      expect(wasm.findIndex((value, i) => !Object.is(value, js[i]))).toBe(-1);
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  });

  it("largest gives NaN wherever a value is not finite", () => {
    for (const heap of heaps) {
      for (const bad of [Number.NaN, Infinity, -Infinity]) {
        each(19, (at) =>
          expect(heap.kernels.largest(heap.store(range(19).map((i) => (i === at ? bad : i))), 19)).toBeNaN(),
        );
      }
    }
  });

  it("factorComplete gives LU = PAQ with no multiplier above 1, and the same bits on both back ends", () => {
    const property = fc.property(size, size, fc.nat(999), (rows, columns, offset) => {
      const [stride, rank] = [columns + 1, Math.min(rows, columns)];
      const matrix = NOISE.slice(offset, offset + rows * stride);
      const [js, wasm] = heaps.map((heap) => {
        const [a, ...orders] = [heap.store(matrix), heap.allocate(20), heap.allocate(20)];
        for (const order of orders) heap.i32.set(range(20), 2 * order);
        const found = heap.kernels.factorComplete(a, stride, rows, columns, rank, orders[0], orders[1]);
        return {
          found,
          lu: heap.read(a, matrix.length),
          orders: orders.map((at) => heap.i32.slice(2 * at, 2 * at + 20)),
        };
      });
      expect(wasm).toEqual(js);
      expect(js.found).toBe(rank);
      const { lu, orders } = js;
      const lower = (i: number, d: number): number => (d < i ? lu[i * stride + d] : Number(d === i));
      const entries = range(rows).flatMap((i) => range(columns).map((j) => [i, j]));
      const product = entries.map(([i, j]) => total(Math.min(i, j) + 1, (d) => lower(i, d) * lu[d * stride + j]));
      expect(
        distance(
          product,
          entries.map(([i, j]) => matrix[orders[0][i] * stride + orders[1][j]]),
        ),
      ).toBeLessThan(1e-13);
      expect(entries.every(([i, j]) => Math.abs(lower(i, j)) <= 1)).toBe(true);
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  });
});
