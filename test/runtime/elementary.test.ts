import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as exported from "../../src/runtime/elementary.js";

const elementary = { ...exported };
const { atan2, cos, cosPi, erf, pow, sinPi } = elementary;
const sweep = { seed: 1, numRuns: 4000 };
const NAMES = ["sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sinh", "cosh", "tanh"] as const;
const SPECIAL = [0, -0, 1, -1, Infinity, -Infinity, Number.NaN];

function ulps(actual: number, expected: number): number {
  if (Object.is(actual, expected)) return 0;
  if (actual === expected) return Infinity;
  const spacing = Math.max(2 ** (Math.floor(Math.log2(Math.abs(expected))) - 52), Number.MIN_VALUE);
  return Math.abs(actual - expected) / spacing;
}

/** Evenly spread, where `fc.double` is evenly spread over exponents. */
function uniform(limit: number): fc.Arbitrary<number> {
  return fc.noBias(fc.maxSafeInteger()).map((whole) => (limit * whole) / 2 ** 53);
}

// The references below are series in fixed point, with 200 fractional bits.
const ONE = 1n << 200n;
const fixed = (x: number): bigint => BigInt(x * 2 ** 200);

function series(first: bigint, next: (term: bigint, n: bigint) => bigint, divisor = (_n: bigint) => 1n): bigint {
  let sum = 0n;
  for (let n = 0n, term = first; term !== 0n; term = next(term, ++n)) sum += term / divisor(n);
  return sum;
}

const odd = (n: bigint): bigint => 2n * n + 1n;
const arccot = (m: bigint): bigint => series(ONE / m, (term) => -term / (m * m), odd);
const PI = 16n * arccot(5n) - 4n * arccot(239n);
const exactSin = (x: bigint): bigint => series(x, (term, n) => (-term * x * x) / (ONE * ONE * 2n * n * odd(n)));

function exactUlps(actual: number, exact: bigint): number {
  return Math.abs(Number(fixed(actual) - exact)) / 2 ** (Math.floor(Math.log2(Math.abs(Number(exact)))) - 52);
}

describe("elementary functions", () => {
  // Math is itself up to an ulp or two from the truth.
  it.each(NAMES)("%s is within 3 ulp of Math at every scale", (name) => {
    const anywhere = fc.oneof(fc.double(), uniform(1), uniform(8), uniform(750), uniform(2e6));
    fc.assert(
      fc.property(anywhere, (x) => ulps(elementary[name](x), Math[name](x)) <= 3),
      sweep,
    );
  });

  it.each(NAMES)("%s treats zeros, infinities, NaN and the edges of overflow as Math does", (name) => {
    for (const x of [...SPECIAL, 709.78, 710.4, -745.1, -746, Number.MAX_VALUE, Number.MIN_VALUE]) {
      expect(ulps(elementary[name](x), Math[name](x)), `at ${x}`).toBeLessThanOrEqual(1);
    }
  });

  it("cos keeps its digits at the double nearest to a multiple of π/2", () => {
    const x = 6381956970095103 * 2 ** 797;
    expect(ulps(cos(x), Math.cos(x))).toBeLessThanOrEqual(1);
    for (let k = 1; k < 2e6; k += 2002) {
      expect(ulps(cos((k * Math.PI) / 2), Math.cos((k * Math.PI) / 2))).toBeLessThanOrEqual(1);
    }
  });

  it("sinPi and cosPi are exact at multiples of 1/2", () => {
    const halves = [-1, -0.5, 0, 0.5, 1, 1.5, 2, 1e15 + 0.5, 1e300];
    expect(halves.map(sinPi)).toEqual([0, -1, 0, 1, 0, -1, 0, 1, 0]);
    expect(halves.map(cosPi)).toEqual([-1, 0, 1, 0, -1, 0, 1, 0, 1]);
    expect([sinPi(Infinity), cosPi(Number.NaN)]).toEqual([Number.NaN, Number.NaN]);
  });

  it("sinPi and cosPi are within 1 ulp of the truth", () => {
    for (let k = -4000; k <= 4000; k++) {
      if (k % 1000 === 0) continue;
      const angle = (fixed(k / 2000) * PI) / ONE;
      expect(exactUlps(sinPi(k / 2000), exactSin(angle))).toBeLessThan(1);
      expect(exactUlps(cosPi(k / 2000), exactSin(angle + PI / 2n))).toBeLessThan(1);
    }
  });

  it("sinPi and cosPi keep the symmetries of the circle exactly", () => {
    for (let x = -2; x <= 2; x += 1 / 256) {
      expect(cosPi(x)).toBe(sinPi(0.5 - x));
      expect(sinPi(x)).toBe(sinPi(1 - x));
    }
  });

  it("erf is within 2 ulp of its Taylor series", () => {
    const rootPi = fixed(Math.sqrt(Math.PI));
    const refinedRootPi = (rootPi + (PI * ONE) / rootPi) / 2n;
    for (let x = -6.4999; x < 6.5; x += 0.013) {
      const a = fixed(x);
      const integral = series(a, (term, n) => (-term * a * a) / (ONE * ONE * n), odd);
      expect(exactUlps(erf(x), (2n * integral * ONE) / refinedRootPi), `at ${x}`).toBeLessThan(2);
    }
    expect([0, -0, Infinity, -Infinity, Number.NaN].map(erf)).toEqual([0, -0, 1, -1, Number.NaN]);
  });

  it("pow gives whole powers exactly", () => {
    expect([pow(2, 9), pow(-3, 5), pow(10, -3), pow(10, 22), pow(2, -1074)]).toEqual([512, -243, 1e-3, 1e22, 5e-324]);
  });

  it("pow is within 2 ulp of exact whole powers, up to overflow", () => {
    fc.assert(
      fc.property(uniform(0.5), fc.integer({ min: 1, max: 1700 }), (offset, n) => {
        const x = 1 + Math.abs(offset);
        const exact = BigInt(x * 2 ** 52) ** BigInt(n);
        const fractionBits = x ** n < 2 ** 64 ? 64 : 0;
        return ulps(pow(x, n), Number(exact >> BigInt(52 * n - fractionBits)) / 2 ** fractionBits) <= 2;
      }),
      { ...sweep, numRuns: 500 },
    );
  });

  it("pow and atan2 are within 3 ulp of Math", () => {
    fc.assert(
      fc.property(uniform(20), fc.oneof(uniform(20), fc.integer({ min: -40, max: 40 })), (a, b) => {
        return ulps(pow(a, b), a ** b) <= 3 && ulps(atan2(a, b), Math.atan2(a, b)) <= 3;
      }),
      sweep,
    );
  });

  it("pow and atan2 have the special cases of Math", () => {
    const values = [...SPECIAL, 0.5, -0.5, 2, -2, 3, -3, 1e308, -1e308];
    for (const a of values) {
      for (const b of values) {
        expect(ulps(pow(a, b), a ** b), `pow(${a}, ${b})`).toBeLessThanOrEqual(1);
        expect(ulps(atan2(a, b), Math.atan2(a, b)), `atan2(${a}, ${b})`).toBeLessThanOrEqual(1);
      }
    }
  });
});
