// Compiled by both TypeScript and AssemblyScript: see elementary.ts.

const PI_TAIL: number = 1.2246467991473532e-16;
const ATAN_HALF: number = 0.4636476090008061;
const ATAN_HALF_TAIL: number = 2.2698777452961687e-17;

/** head + tail + atan(s) for |s| ≤ 7/16, by Taylor series. */
function offsetArctangent(head: number, tail: number, s: number): number {
  const z = s * s;
  let series: number = 0;
  for (let power: number = 45; power > 1; power -= 2) series = z * (1 / power - series);
  return head + (s + (tail - s * series));
}

/** True for −0 too. */
function isNegative(x: number): boolean {
  return x < 0 || 1 / x < 0;
}

export function atan(x: number): number {
  if (x === 0) return x;
  const a = Math.abs(x);
  let angle: number;
  if (a < 0.4375) angle = offsetArctangent(0, 0, a);
  else if (a < 0.75) angle = offsetArctangent(ATAN_HALF, ATAN_HALF_TAIL, (a * 2 - 1) / (a + 2));
  else if (a < 2.4) angle = offsetArctangent(Math.PI / 4, PI_TAIL / 4, (a - 1) / (a + 1));
  else angle = offsetArctangent(Math.PI / 2, PI_TAIL / 2, -1 / a);
  return x < 0 ? -angle : angle;
}

/** The angle of the point (x, y), in [−π, π], with the special cases of `Math.atan2`. */
export function atan2(y: number, x: number): number {
  let slope = Math.abs(y / x);
  // 0/0 and ∞/∞ have angles, though they have no slopes.
  if (Math.abs(y) === Math.abs(x)) slope = x === 0 ? 0 : 1;
  const angle = isNegative(x) ? Math.PI - (atan(slope) - PI_TAIL) : atan(slope);
  return isNegative(y) ? -angle : angle;
}

export function asin(x: number): number {
  return atan(x / Math.sqrt(Math.abs(x) < 0.75 ? 1 - x * x : (1 - x) * (1 + x)));
}

export function acos(x: number): number {
  return atan(Math.sqrt((1 - x) / (1 + x))) * 2;
}
