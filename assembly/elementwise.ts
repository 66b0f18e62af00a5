import { acos, asin, atan, atan2 } from "../src/runtime/elementary-arc";
import { cos, sin, tan } from "../src/runtime/elementary-circular";
import { cosh, erf, exp, log, pow, sinh, tanh } from "../src/runtime/elementary-exponential";
import { Binary, Unary } from "../src/runtime/elementary-operations";
import { bytes } from "./address";

/** 1 where a < b, 0 where not, and NaN (every bit set) where either is NaN. */
function less(a: v128, b: v128): v128 {
  return v128.or(v128.and(f64x2.lt(a, b), f64x2.splat(1)), v128.or(f64x2.ne(a, a), f64x2.ne(b, b)));
}

function notLess(a: v128, b: v128): v128 {
  return f64x2.sub(f64x2.splat(1), less(a, b));
}

function unaryPair(operation: Unary, a: v128): v128 {
  const zero = f64x2.splat(0);
  switch (operation) {
    case Unary.Copy:
      return a;
    case Unary.Negate:
      return f64x2.neg(a);
    case Unary.Square:
      return f64x2.mul(a, a);
    case Unary.Sqrt:
      return f64x2.sqrt(a);
    case Unary.Abs:
      return f64x2.abs(a);
    case Unary.Floor:
      return f64x2.floor(a);
    case Unary.Ceil:
      return f64x2.ceil(a);
    case Unary.Sign:
      return f64x2.sub(less(zero, a), less(a, zero));
    default:
      return notLess(a, zero);
  }
}

function unaryValue(operation: Unary, a: f64): f64 {
  switch (operation) {
    case Unary.Sin:
      return sin(a);
    case Unary.Cos:
      return cos(a);
    case Unary.Tan:
      return tan(a);
    case Unary.Asin:
      return asin(a);
    case Unary.Acos:
      return acos(a);
    case Unary.Atan:
      return atan(a);
    case Unary.Exp:
      return exp(a);
    case Unary.Log:
      return log(a);
    case Unary.Sinh:
      return sinh(a);
    case Unary.Cosh:
      return cosh(a);
    case Unary.Tanh:
      return tanh(a);
    case Unary.Erf:
      return erf(a);
    default:
      return f64x2.extract_lane(unaryPair(operation, f64x2.splat(a)), 0);
  }
}

function binaryPair(operation: Binary, a: v128, b: v128): v128 {
  switch (operation) {
    case Binary.Add:
      return f64x2.add(a, b);
    case Binary.Subtract:
      return f64x2.sub(a, b);
    case Binary.Multiply:
      return f64x2.mul(a, b);
    case Binary.Divide:
      return f64x2.div(a, b);
    case Binary.Min:
      return f64x2.min(a, b);
    case Binary.Max:
      return f64x2.max(a, b);
    case Binary.Less:
      return less(a, b);
    case Binary.LessOrEqual:
      return notLess(b, a);
    case Binary.Greater:
      return less(b, a);
    default:
      return notLess(a, b);
  }
}

function binaryValue(operation: Binary, a: f64, b: f64): f64 {
  if (operation === Binary.Power) return pow(a, b);
  if (operation === Binary.Atan2) return atan2(a, b);
  return f64x2.extract_lane(binaryPair(operation, f64x2.splat(a), f64x2.splat(b)), 0);
}

function loadPair(pointer: i32, stride: i32, i: i32): v128 {
  return stride === 0 ? v128.load64_splat(bytes(pointer)) : v128.load(bytes(pointer + i));
}

export function mapUnary(operation: Unary, count: i32, source: i32, out: i32): void {
  // The operations that have a SIMD form come first in each enumeration.
  const paired = operation < Unary.Sin ? count & ~1 : 0;
  for (let i = 0; i < paired; i += 2) {
    const a = v128.load(bytes(source + i));
    v128.store(bytes(out + i), inline.always(unaryPair(operation, a)));
  }
  for (let i = paired; i < count; i++) store<f64>(bytes(out + i), unaryValue(operation, load<f64>(bytes(source + i))));
}

export function mapBinary(
  operation: Binary,
  count: i32,
  left: i32,
  leftStride: i32,
  right: i32,
  rightStride: i32,
  out: i32,
): void {
  const paired = operation < Binary.Power ? count & ~1 : 0;
  for (let i = 0; i < paired; i += 2) {
    const a = inline.always(loadPair(left, leftStride, i));
    const b = inline.always(loadPair(right, rightStride, i));
    v128.store(bytes(out + i), inline.always(binaryPair(operation, a, b)));
  }
  for (let i = paired; i < count; i++) {
    const a = load<f64>(bytes(left + i * leftStride));
    const b = load<f64>(bytes(right + i * rightStride));
    store<f64>(bytes(out + i), binaryValue(operation, a, b));
  }
}

export function findNonFinite(count: i32, source: i32): i32 {
  const largest = f64x2.splat(f64.MAX_VALUE);
  let i = 0;
  while (i + 1 < count && i64x2.all_true(f64x2.le(f64x2.abs(v128.load(bytes(source + i))), largest))) i += 2;
  for (; i < count; i++) if (!Number.isFinite(load<f64>(bytes(source + i)))) return i;
  return -1;
}
