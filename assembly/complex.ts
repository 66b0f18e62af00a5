// A complex number fills one vector. A factor c + is is stored as the three doubles c, −s, s.
import { add, mul } from "./lanes";

export const FACTOR: usize = 24;

export function swap(a: v128): v128 {
  return f64x2.shuffle(a, a, 1, 0);
}

export function times(a: v128, factor: usize): v128 {
  return add(mul(a, v128.load64_splat(factor)), mul(swap(a), v128.load(factor, 8)));
}

/** The product with the factor's real part alone. */
export function timesReal(a: v128, factor: usize): v128 {
  return mul(a, v128.load64_splat(factor));
}

/** The product with i times the factor's imaginary part. */
export function timesImaginary(a: v128, factor: usize): v128 {
  return mul(swap(a), v128.load(factor, 8));
}
