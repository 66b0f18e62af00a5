// The first correction that inertia makes to Stokes flow in a corner (Botella & Peyret 1998, section 3).
// With ψ₀ = r·f(θ) and g = f + f″, it is ψ₁ = r²h(θ)/ν and p₁ = C·log r, where h‴ + 4h′ = C − fg.
import { atan2, log } from "../../runtime/elementary.js";
import { type CornerField, stokesCoefficients } from "./corner-flow.js";

/** Taylor coefficients in θ. Every function here is entire, and θ is at most π/2. */
type Series = readonly number[];
const TERMS = 34;

interface Correction {
  readonly constant: number;
  /** h and its first two derivatives. */
  readonly h: readonly Series[];
  /** fg and its derivative. */
  readonly source: readonly Series[];
}

const series = (term: (n: number) => number): Series => Array.from({ length: TERMS }, (_, n) => term(n));
const derivative = (s: Series): Series => series((n) => (n + 1) * (s[n + 1] ?? 0));
const valueAt = (s: Series, angle: number): number => s.reduceRight((sum, term) => sum * angle + term, 0);
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
/** The Taylor coefficient of a·cos θ + b·sin θ. */
const wave = (a: number, b: number, n: number): number => (n < 0 ? 0 : [a, b, -a, -b][n % 4] / factorial(n));

/** The product of one component's f, for walls that only slide, and another's g. */
function product(first: number, second: number): Series {
  const [, b, c, d] = stokesCoefficients(first);
  const [, , otherC, otherD] = stokesCoefficients(second);
  const f = series((n) => wave(0, b, n) + wave(c, d, n - 1));
  return series((n) => f.reduce((sum, term, k) => sum + term * wave(2 * otherD, -2 * otherC, n - k), 0));
}

/** h‴ + 4h′ = right, from h = h′ = 0. */
function integrate(right: Series, curvature: number): Series {
  const h = [0, 0, curvature / 2];
  for (let n = 0; n + 3 < TERMS; n++) h.push((right[n] / (n + 1) - 4 * h[n + 1]) / ((n + 2) * (n + 3)));
  return h;
}

function solve(term: number): Correction {
  const [one, other] = [product(0, 1), product(1, 0)];
  const source = term === 1 ? series((n) => one[n] + other[n]) : product(term / 2, term / 2);
  const parts = [
    integrate(
      series((n) => -source[n]),
      0,
    ),
    integrate(
      series((n) => Number(n === 0)),
      0,
    ),
    integrate(
      series(() => 0),
      1,
    ),
  ];
  const [[p, dp], [q, dq], [s, ds]] = parts.map((part) =>
    [part, derivative(part)].map((each) => valueAt(each, Math.PI / 2)),
  );
  const constant = (s * dp - p * ds) / (q * ds - s * dq);
  const curvature = (p * dq - q * dp) / (q * ds - s * dq);
  const h = series((n) => parts[0][n] + constant * parts[1][n] + curvature * parts[2][n]);
  return { constant, h: [h, derivative(h), derivative(derivative(h))], source: [source, derivative(source)] };
}

const corrections: Correction[] = [];

/** Like `cornerFlow`, for the terms in u², uv and v² of the jump (`term` 0 to 2), at unit viscosity. */
export function cornerInertia(name: CornerField, term: number, X: number, Y: number): number {
  corrections[term] ??= solve(term);
  const { constant, h, source } = corrections[term];
  const r = Math.sqrt(X * X + Y * Y);
  if (r === 0) return 0;
  if (name === "pressure") return constant * log(r);
  const angle = atan2(Y, X);
  const [c, s] = [X / r, Y / r];
  const at = (part: Series): number => valueAt(part, angle);
  switch (name) {
    case "streamFunction":
      return r * r * at(h[0]);
    case "u":
      return -r * (2 * at(h[0]) * s + at(h[1]) * c);
    case "v":
      return r * (2 * at(h[0]) * c - at(h[1]) * s);
    case "vorticity":
      return -4 * at(h[0]) - at(h[2]);
    case "uX":
      return at(h[1]) * (c * c - s * s) - at(h[2]) * s * c;
    case "uY":
      return 2 * at(h[0]) + 2 * at(h[1]) * s * c + at(h[2]) * c * c;
    case "vX":
      return -2 * at(h[0]) + 2 * at(h[1]) * s * c - at(h[2]) * s * s;
    case "vorticityX":
      return (s * (at(source[0]) - constant)) / r;
    case "vorticityY":
      return (c * (constant - at(source[0]))) / r;
    case "uStress":
      return (c * at(source[0])) / r;
    case "vStress":
      return (s * at(source[0])) / r;
    case "vorticityStress":
      return at(source[1]) / (r * r);
  }
}
