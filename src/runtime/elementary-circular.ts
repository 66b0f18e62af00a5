// Compiled by both TypeScript and AssemblyScript: see elementary.ts.

const PI_TAIL: number = 1.2246467991473532e-16;
/** π/2 in pieces of 33 bits, whose products with integers below 2²⁰ are exact. */
const HALF_PI_1: number = 1.5707963267341256;
const HALF_PI_2: number = 6.077100506303966e-11;
const HALF_PI_3: number = 2.0222662487111665e-21;
const HALF_PI_4: number = 8.4784276603689e-32;
const RADIX: number = 67108864;
/** The digits of 2/π in base 2²⁶, enough for the largest double. */
const TWO_OVER_PI: number[] = [
  42722829, 48555073, 21659401, 56087029, 13858563, 28715353, 38736100, 4324945, 26128250, 62674459, 29957006, 37899730,
  58726692, 49193117, 6588223, 35515164, 46442140, 65964067, 24988590, 54822121, 41009306, 54917092, 5137525, 37323603,
  15192690, 4585659, 58608142, 52426903, 67074070, 25231090, 63202006, 34237727, 28629499, 15891632, 40752081, 37709470,
  25143477, 55737260, 33225084, 24853767, 15195689, 19476134, 50255852, 18845021, 2185228, 50622407,
];

function upperHalf(a: number): number {
  const spread = a * 134217729;
  return spread - (spread - a);
}

/** The rounding error of a·b (Dekker). */
function productError(a: number, b: number): number {
  const p = upperHalf(a);
  const q = upperHalf(b);
  return p * q - a * b + p * (b - q) + (a - p) * q + (a - p) * (b - q);
}

/** The rounding error of a + b (Knuth). */
function sumError(a: number, b: number): number {
  const part = a + b - a;
  return a - (a + b - part) + (b - part);
}

/** sin(quarters·π/2 + head + tail) for |head| ≤ π/4, by Taylor series. */
function reducedSine(quarters: number, head: number, tail: number): number {
  const quadrant = quarters - Math.floor(quarters / 4) * 4;
  const z = head * head;
  let value: number;
  if (quadrant === 0 || quadrant === 2) {
    const far = z * (1 / 6227020800 - z * (1 / 1307674368000 - z / 355687428096000));
    const series = z * (1 / 120 - z * (1 / 5040 - z * (1 / 362880 - z * (1 / 39916800 - far))));
    const cube = z * head;
    value = head + (cube * series + tail * (1 - z / 2) - cube / 6);
  } else {
    const far = z * (1 / 479001600 - z * (1 / 87178291200 - z / 20922789888000));
    const series = z * z * (1 / 24 - z * (1 / 720 - z * (1 / 40320 - z * (1 / 3628800 - far))));
    const leading = 1 - z / 2;
    value = leading + (1 - leading - z / 2 + (series - head * tail));
  }
  // Subtracting from zero keeps cosPi(0.5) and sinPi(1) at +0.
  return quadrant < 2 ? value : 0 - value;
}

/** sin(quarters·π/2 + π(head + tail)) for |head| ≤ 1/4. */
function reducedSinePi(quarters: number, head: number, tail: number): number {
  return reducedSine(quarters, head * Math.PI, productError(head, Math.PI) + head * PI_TAIL + tail * Math.PI);
}

/** Payne and Hanek's reduction: x·2/π modulo 4, from exact products of 26-bit pieces. */
function farSine(x: number, shift: number): number {
  let upper = upperHalf(x / RADIX / RADIX) * RADIX;
  let lower = x / RADIX - upper;
  let quarters = shift;
  let head: number = 0;
  let tail: number = 0;
  for (let i = 0; i < 2 * TWO_OVER_PI.length && Math.abs(upper) > 1e-50; i++) {
    const product = ((i & 1) === 0 ? upper : lower) * TWO_OVER_PI[i >> 1];
    const term = product - Math.floor(product / 4 + 0.5) * 4;
    const whole = Math.floor(head + term + 0.5);
    const sum = head + term - whole;
    const error = tail + sumError(head, term);
    quarters += whole;
    head = sum + error;
    tail = sumError(sum, error);
    if ((i & 1) === 1) {
      upper /= RADIX;
      lower /= RADIX;
    }
  }
  return reducedSinePi(quarters, head / 2, tail / 2);
}

/** sin(x + shift·π/2), by Cody and Waite's reduction where it is exact. */
function shiftedSine(x: number, shift: number): number {
  if (!Number.isFinite(x)) return Number.NaN;
  if (Math.abs(x) > 1e6) return farSine(x, shift);
  const quarters = Math.floor(x * (2 / Math.PI) + 0.5);
  const first = x - quarters * HALF_PI_1;
  const second = first - quarters * HALF_PI_2;
  const tail = sumError(first, -quarters * HALF_PI_2) + sumError(second, -quarters * HALF_PI_3) - quarters * HALF_PI_4;
  return reducedSine(quarters + shift, second - quarters * HALF_PI_3, tail);
}

/** sin(πx + shift·π/2) for x ≥ 0. The reduction is exact. */
function shiftedSinePi(x: number, shift: number): number {
  const halfTurns = x - Math.floor(x / 2) * 2;
  const quarters = Math.floor(halfTurns * 2 + 0.5);
  const rest = halfTurns - quarters / 2;
  // At odd multiples of 1/4 the sine and cosine series meet, and must agree.
  if (rest === -0.25)
    return quarters + shift - Math.floor((quarters + shift - 1) / 4) * 4 < 3 ? Math.SQRT1_2 : -Math.SQRT1_2;
  return reducedSinePi(quarters + shift, rest, 0);
}

export function sin(x: number): number {
  return x === 0 ? x : shiftedSine(x, 0);
}

export function cos(x: number): number {
  return shiftedSine(x, 1);
}

export function tan(x: number): number {
  return sin(x) / cos(x);
}

/** sin(πx), exact at multiples of 1/2 and exactly odd. */
export function sinPi(x: number): number {
  if (x === 0) return x;
  return x < 0 ? 0 - shiftedSinePi(-x, 0) : shiftedSinePi(x, 0);
}

/** cos(πx), exact at multiples of 1/2 and exactly even. */
export function cosPi(x: number): number {
  return shiftedSinePi(Math.abs(x), 1);
}
