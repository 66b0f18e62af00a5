import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_NESTING } from "../../src/case/parse.js";
import { evaluateConstant } from "../../src/case/resolve.js";
import { MAX_EXPRESSION_LENGTH } from "../../src/case/tokens.js";
import { WhorlError } from "../../src/runtime/error.js";
import { failure } from "./failure.js";

const evaluate = (source: unknown): number => evaluateConstant(source, "key", { Re: 100, a: 3, ν: 0.5 });

describe("expressions", () => {
  it.each([
    ["1 + 2 * 3", 7],
    ["8 - 3 - 2", 3],
    ["8 / 4 / 2", 1],
    ["-a^2", -9],
    ["(-a)^2", 9],
    ["2^3^2", 512],
    ["2**-1 * 4", 2],
    ["2 * -+a", -6],
    ["1/Re", 0.01],
    ["1.0D-3", 0.001],
    [".5 + 5.", 5.5],
    ["−2 × π · ν", -Math.PI],
    ["1e−2", 0.01],
    ["e", Math.E],
    ["min(a, 2) + max(a, 2)", 5],
    ["step(0) + step(-1) + sign(-a) + floor(2.5) + ceil(2.5) + abs(-a)", 8],
    ["(a < 3) + 2 * (a <= 3) + 4 * (a > 2) + 8 * (a >= 4)", 6],
    ["1 + 1 < 3", 1],
  ])("%s is %d", (source, value) => {
    expect(evaluate(source)).toBe(value);
  });

  it.each(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "sqrt"] as const)(
    "%s is the function of that name",
    (name) => expect(evaluate(`${name}(0.3)`)).toBeCloseTo(Math[name](0.3), 14),
  );

  it("takes the arguments of atan2 and pow in the usual order", () => {
    expect([evaluate("atan2(1, 0)"), evaluate("pow(2, 3)")]).toEqual([Math.PI / 2, 8]);
  });

  it.each([
    ["1/Rey", 'key: unknown name "Rey" in "1/Rey". Did you mean "Re"?'],
    ["sine(1)", 'Did you mean "sin"?'],
    ["2a", 'no operator between "2" and "a"'],
    ["a(1 + a)", "put * before the bracket"],
    ["0,001", "Write decimals with a point"],
    ["max(a, 0,5)", "Write decimals with a point"],
    ["1 000", "two numbers in a row"],
    ["sin", "has no brackets"],
    ["atan2(1)", "takes 2 arguments but has 1"],
    ["(1 + 2", 'expected ")" but found the end'],
    ["1 + 2)", 'found ")" at character 6'],
    ["", "found the end"],
    ["0 < a < 1", "chained comparison"],
    ["a²", "x^2"],
    ["Math.PI", "no prefix"],
    ["2 * t", "expected a constant"],
    ["constructor", "unknown name"],
    ["__proto__", "unknown name"],
    ["toString(1)", "unknown function"],
  ])("%j is refused with its cause", (source, message) => {
    const error = failure(() => evaluate(source));
    expect(error).toMatchObject({ code: "INVALID_EXPRESSION", key: "key" });
    expect(error.message).toContain(message);
  });

  it.each(["1/0", "sqrt(-1)", "1e999", "sqrt(-1) < 0", "max(log(-1), 0)", Number.NaN])("%s is not finite", (source) => {
    expect(failure(() => evaluate(source)).code).toBe("NOT_FINITE");
  });

  it("reads up to the limits of length and nesting, and no further", () => {
    const nested = (depth: number): string => `${"(".repeat(depth)}1${")".repeat(depth)}`;
    const longest = `${"1+".repeat(MAX_EXPRESSION_LENGTH / 2 - 1)}1 `;
    expect([evaluate(nested(MAX_NESTING)), evaluate(longest)]).toEqual([1, MAX_EXPRESSION_LENGTH / 2]);
    expect(failure(() => evaluate(`${longest} `)).message).toContain("at most");
    for (const source of [nested(MAX_NESTING + 1), `${"-".repeat(9000)}1`, `${"1^".repeat(9000)}1`]) {
      expect(failure(() => evaluate(source)).message).toContain("nesting");
    }
  });

  it("gives a finite number or a WhorlError for any text", () => {
    const piece = fc.constantFrom(..."1 2.5 a e sin min ( ) , + - * / ^ < . π".split(" "), " ");
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: piece }), fc.string({ unit: "binary" })), (source) => {
        try {
          return Number.isFinite(evaluate(source));
        } catch (error) {
          return error instanceof WhorlError;
        }
      }),
      { seed: 3, numRuns: 5000 },
    );
  });
});
