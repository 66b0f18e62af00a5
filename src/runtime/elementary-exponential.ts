// Compiled by both TypeScript and AssemblyScript: see elementary.ts.

/** log 2 to 40 bits, so that its product with any exponent is exact. */
const LN2_HEAD: number = 0.6931471805601177;
const LN2_TAIL: number = -1.7239444525614835e-13;
const TWO_THIRDS_TAIL: number = 3.700743415417188e-17;
const TWO_TO_32: number = 4294967296;
/** 2/√π − 1. */
const ERF_EXCESS: number = 0.1283791670955126;

/** What the last call of `log` rounded away: `pow` would magnify its loss up to a thousand times. */
let logTail: number = 0;

/** The rounding error of a·b (Dekker). */
function productError(a: number, b: number): number {
  const p = a * 134217729 - (a * 134217729 - a);
  const q = b * 134217729 - (b * 134217729 - b);
  return p * q - a * b + p * (b - q) + (a - p) * q + (a - p) * (b - q);
}

function isOdd(whole: number): boolean {
  return Math.floor(whole / 2) * 2 !== whole;
}

function twoTo(exponent: number): number {
  let result: number = 1;
  let factor: number = exponent < 0 ? 0.5 : 2;
  for (let rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
    if (isOdd(rest)) result *= factor;
    factor *= factor;
  }
  return result;
}

/** exp(head + tail)·2^shift, by Taylor series about the nearest multiple of log 2. */
function scaledExp(head: number, tail: number, shift: number): number {
  if (head < -746) return 0;
  if (!(head < 711)) return head * Number.POSITIVE_INFINITY;
  const doublings = Math.floor(head * Math.LOG2E + 0.5);
  const exact = head - doublings * LN2_HEAD;
  const small = tail - doublings * LN2_TAIL;
  const r = exact + small;
  const far = r * (1 / 362880 + r * (1 / 3628800 + r * (1 / 39916800 + r * (1 / 479001600 + r / 6227020800))));
  const near = r * (1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * (1 / 40320 + far)))));
  const leading = exact + 1;
  const value = leading + (1 - leading + exact + (small + r * r * (0.5 + r * (1 / 6 + near))));
  // In two factors, since the whole power may overflow or underflow where the result does not.
  const root = twoTo(Math.floor((doublings + shift) / 2));
  return (isOdd(doublings + shift) ? value * 2 : value) * root * root;
}

export function exp(x: number): number {
  return scaledExp(x, 0, 0);
}

/** With x = m·2^k and m near 1, log x = k log 2 + 2 artanh s, where s = (m − 1)/(m + 1). */
export function log(x: number): number {
  if (x === 0) return Number.NEGATIVE_INFINITY;
  if (x < 0) return Number.NaN;
  if (!Number.isFinite(x)) return x;
  let m = x;
  let k: number = 0;
  for (; m > TWO_TO_32; k += 32) m /= TWO_TO_32;
  for (; m < 1 / TWO_TO_32; k -= 32) m *= TWO_TO_32;
  for (; m > Math.SQRT2; k += 1) m /= 2;
  for (; m < Math.SQRT1_2; k -= 1) m *= 2;

  const sum = m + 1;
  const s = (m - 1) / sum;
  const sTail = (m - 1 - s * sum - productError(s, sum) - s * (m - (sum - 1))) / sum;
  const z = s * s;
  const cube = z * s;
  const cubeTail = productError(z, s) + productError(s, s) * s;
  let series: number = 0;
  for (let power: number = 25; power > 3; power -= 2) series = z * (2 / power + series);
  const third = cube * (2 / 3);
  const thirdTail = productError(cube, 2 / 3) + cube * TWO_THIRDS_TAIL + cubeTail * (2 / 3);
  const fraction = s * 2 + third;
  const fractionTail = s * 2 - fraction + third + thirdTail + (sTail * 2) / (1 - z) + cube * series;

  const head = k * LN2_HEAD + fraction;
  const tail = k * LN2_HEAD - head + fraction + fractionTail + k * LN2_TAIL;
  logTail = head - (head + tail) + tail;
  return head + tail;
}

/** Repeated products in twice the precision, so that 10^−3 is 0.001 and 3^5 is 243. */
function wholePower(x: number, exponent: number): number {
  let head = x;
  let tail: number = 0;
  for (let rest = Math.abs(exponent); rest > 1; rest -= 1) {
    tail = tail * x + productError(head, x);
    head *= x;
  }
  if (exponent > 0) return head + tail;
  const inverse = 1 / head;
  return inverse + inverse * (1 - inverse * head - productError(inverse, head) - inverse * tail);
}

/** x^y, with the special cases of `Math.pow`. */
export function pow(x: number, y: number): number {
  if (y === 0) return 1;
  if (y === 2) return x * x;
  if (y === 0.5 && x > 0) return Math.sqrt(x);
  const a = Math.abs(x);
  const whole = Math.floor(y) === y;
  if (whole && Math.abs(y) <= 32 && a > 1e-8 && a < 1e8) return wholePower(x, y);
  if (x < 0 && !whole && Number.isFinite(x)) return Number.NaN;
  const logarithm = log(a);
  const head = y * logarithm;
  const tail: number = Math.abs(head) < 1000 && head !== 0 ? productError(y, logarithm) + y * logTail : 0;
  const magnitude = scaledExp(head, tail, 0);
  return (x < 0 || 1 / x < 0) && whole && isOdd(y) ? -magnitude : magnitude;
}

export function sinh(x: number): number {
  if (Math.abs(x) < 1) {
    let series: number = 0;
    for (let power: number = 19; power > 1; power -= 2) series = ((x * x) / (power * (power - 1))) * (series + 1);
    return x + x * series;
  }
  const half = scaledExp(Math.abs(x), 0, -1);
  return x < 0 ? 0.25 / half - half : half - 0.25 / half;
}

export function cosh(x: number): number {
  const half = scaledExp(Math.abs(x), 0, -1);
  return half + 0.25 / half;
}

/** Lambert's continued fraction below 1, where the exponentials cancel. */
export function tanh(x: number): number {
  if (x === 0) return x;
  if (Math.abs(x) < 1) {
    let fraction: number = 0;
    for (let odd: number = 21; odd > 1; odd -= 2) fraction = (x * x) / (odd + fraction);
    return x - x * (fraction / (fraction + 1));
  }
  const gap = 2 / (exp(Math.abs(x) * 2) + 1);
  return x < 0 ? gap - 1 : 1 - gap;
}

/** The Taylor series below 1; above, the even part of Laplace's continued fraction for 1 − erf. */
export function erf(x: number): number {
  const z = x * x;
  if (z < 1) {
    let series: number = 0;
    for (let n: number = 19; n > 0; n -= 1) series = (z / n) * (1 / (n * 2 + 1) - series);
    return x + x * (ERF_EXCESS - series - ERF_EXCESS * series);
  }
  if (z > 36) return x < 0 ? -1 : 1;
  let fraction: number = 0;
  for (let n = Math.floor(100 / z) + 4; n > 0; n -= 1) fraction = (n * (n - 0.5)) / (z + n * 2 + 0.5 - fraction);
  const gap = (x * scaledExp(-z, -productError(x, x), -1) * (ERF_EXCESS + 1)) / (z + 0.5 - fraction);
  return x < 0 ? -1 - gap : 1 - gap;
}
