import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bindQuantity } from "../../src/case/bind.js";
import { createQuantity } from "../../src/case/quantity.js";
import type { Varying } from "../../src/case/types.js";
import { Heap } from "../../src/runtime/heap.js";
import { failure } from "./failure.js";

type Formula = (point: Record<string, number>) => number;
type Example = [text: string, formula: Formula];

const xs = [0.5, -1, 0, 2, 0.25];
const ys = [1, 0.75, -2, 3, 0.125];
const scope = { parameters: { a: 3 }, variables: ["x", "y", "t"] };
const atPoints = (formula: Formula, t: number): number[] => xs.map((x, i) => formula({ x, y: ys[i], t }));

const { example } = fc.letrec<{ example: Example }>((tie) => ({
  example: fc.oneof(
    { maxDepth: 6, depthSize: "xlarge" },
    fc.constantFrom("x", "y", "t", "a").map((name): Example => [name, (point) => point[name] ?? 3]),
    tie("example").map(([text, f]): Example => [`(-${text}^2)`, (p) => -(f(p) * f(p))]),
    fc.tuple(tie("example"), tie("example")).map(([[a, f], [b, g]]): Example => [`(${a} - ${b})`, (p) => f(p) - g(p)]),
    fc.tuple(tie("example"), tie("example")).map(([[a, f], [b, g]]): Example => [`(${a} * ${b})`, (p) => f(p) * g(p)]),
  ),
}));

describe.each(["wasm", "js"] as const)("bound quantities on %s", async (backend) => {
  const heap = await Heap.create({ backend });
  const coordinates = { x: heap.store(xs), y: heap.store(ys) };
  const out = heap.allocate(xs.length);

  function bind(source: Varying<string>): (time: number) => number[] {
    const evaluate = bindQuantity(heap, createQuantity(source, "force.u", scope), coordinates, xs.length);
    return (time) => {
      evaluate(time, out);
      return [...heap.read(out, xs.length)];
    };
  }

  it("equal direct evaluation at every time, for any mix of space and time", () => {
    fc.assert(
      fc.property(example, ([text, formula]) => {
        heap.scoped(() => {
          const evaluate = bind(text);
          for (const t of [0.3, -1.5]) expect(evaluate(t)).toEqual(atPoints(formula, t));
        });
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  it("survive the growth of memory", () => {
    const evaluate = bind("sin(x) * exp(-t) + y^a");
    heap.allocate(1 << 20);
    const expected = atPoints(({ x, y, t }) => Math.sin(x) * Math.exp(-t) + y ** 3, 0.5);
    for (const [i, value] of evaluate(0.5).entries()) expect(value).toBeCloseTo(expected[i], 13);
  });

  it("need two arrays for a long sum of products, and none to evaluate it", () => {
    const count = 10_000;
    const points = { x: heap.allocate(count), y: heap.allocate(count) };
    const quantity = createQuantity(Array(50).fill("sin(x - t) * y").join(" + "), "force.u", scope);
    const [target, before] = [heap.allocate(count), heap.allocate(0)];
    const evaluate = bindQuantity(heap, quantity, points, count);
    const after = heap.allocate(0);
    evaluate(1, target);
    expect(after - before).toBeLessThan(3 * count);
    expect(heap.allocate(0)).toBe(after);
  });

  it("call a function at each point", () => {
    const formula: Formula = ({ x, y, t }) => x + 10 * y + 100 * t;
    expect(bind(formula)(2)).toEqual(atPoints(formula, 2));
  });

  it("name the key, expression, point and time of a value that is not finite", () => {
    expect(failure(() => bind("t / x")(2))).toMatchObject({
      code: "NOT_FINITE",
      message: 'force.u: expected a finite number; got Infinity from "t / x" at x = 0, y = -2, t = 2.',
    });
    expect(failure(() => bind("sqrt(1 - t)")(2)).code).toBe("NOT_FINITE");
  });

  it.each([Number.NaN, undefined, "1"])("refuse a function that returns %j", (value) => {
    expect(failure(() => bind(() => value as number)(0))).toMatchObject({ code: "NOT_FINITE", key: "force.u" });
  });

  it("keep the cause when a function throws", () => {
    const cause = new Error("no data");
    const evaluate = bind(() => {
      throw cause;
    });
    expect(failure(() => evaluate(0))).toMatchObject({ code: "INVALID_CASE", key: "force.u", cause });
  });
});
