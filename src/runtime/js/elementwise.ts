import { acos, asin, atan, atan2, cos, cosh, erf, exp, log, pow, sin, sinh, tan, tanh } from "../elementary.js";
import { Binary, Unary } from "../elementary-operations.js";
import type { Memory, Pointer } from "../memory.js";

/** Functions of arrays, value by value. No alignment is needed, and `out` may be an input of the same length. */
export interface ElementwiseKernels {
  /** out[i] = operation(source[i]). */
  mapUnary(operation: Unary, count: number, source: Pointer, out: Pointer): void;
  /** out[i] = operation(left[i·leftStride], right[i·rightStride]). A stride is 1, or 0 to repeat one value. */
  mapBinary(
    operation: Binary,
    count: number,
    left: Pointer,
    leftStride: number,
    right: Pointer,
    rightStride: number,
    out: Pointer,
  ): void;
  /** The index of the first NaN or infinity, or −1. */
  findNonFinite(count: number, source: Pointer): number;
}

function less(a: number, b: number): number {
  if (a < b) return 1;
  return a >= b ? 0 : Number.NaN;
}

export const unaryFunctions: Record<Unary, (a: number) => number> = {
  [Unary.Copy]: (a) => a,
  [Unary.Negate]: (a) => -a,
  [Unary.Square]: (a) => a * a,
  [Unary.Sqrt]: Math.sqrt,
  [Unary.Abs]: Math.abs,
  [Unary.Floor]: Math.floor,
  [Unary.Ceil]: Math.ceil,
  [Unary.Sign]: (a) => less(0, a) - less(a, 0),
  [Unary.Step]: (a) => 1 - less(a, 0),
  [Unary.Sin]: sin,
  [Unary.Cos]: cos,
  [Unary.Tan]: tan,
  [Unary.Asin]: asin,
  [Unary.Acos]: acos,
  [Unary.Atan]: atan,
  [Unary.Exp]: exp,
  [Unary.Log]: log,
  [Unary.Sinh]: sinh,
  [Unary.Cosh]: cosh,
  [Unary.Tanh]: tanh,
  [Unary.Erf]: erf,
};

export const binaryFunctions: Record<Binary, (a: number, b: number) => number> = {
  [Binary.Add]: (a, b) => a + b,
  [Binary.Subtract]: (a, b) => a - b,
  [Binary.Multiply]: (a, b) => a * b,
  [Binary.Divide]: (a, b) => a / b,
  [Binary.Min]: Math.min,
  [Binary.Max]: Math.max,
  [Binary.Less]: less,
  [Binary.LessOrEqual]: (a, b) => 1 - less(b, a),
  [Binary.Greater]: (a, b) => less(b, a),
  [Binary.GreaterOrEqual]: (a, b) => 1 - less(a, b),
  [Binary.Power]: pow,
  [Binary.Atan2]: atan2,
};

export function elementwiseKernels(memory: Memory): ElementwiseKernels {
  return {
    mapUnary(operation, count, source, out) {
      const { f64 } = memory;
      const apply = unaryFunctions[operation];
      if (operation === Unary.Copy) f64.copyWithin(out, source, source + count);
      else for (let i = 0; i < count; i++) f64[out + i] = apply(f64[source + i]);
    },

    mapBinary(operation, count, left, leftStride, right, rightStride, out) {
      const { f64 } = memory;
      // Sums and products have loops of their own: a call per value would cost several times the arithmetic.
      if (operation === Binary.Add) {
        for (let i = 0; i < count; i++) f64[out + i] = f64[left + i * leftStride] + f64[right + i * rightStride];
      } else if (operation === Binary.Subtract) {
        for (let i = 0; i < count; i++) f64[out + i] = f64[left + i * leftStride] - f64[right + i * rightStride];
      } else if (operation === Binary.Multiply) {
        for (let i = 0; i < count; i++) f64[out + i] = f64[left + i * leftStride] * f64[right + i * rightStride];
      } else {
        const apply = binaryFunctions[operation];
        for (let i = 0; i < count; i++) f64[out + i] = apply(f64[left + i * leftStride], f64[right + i * rightStride]);
      }
    },

    findNonFinite(count, source) {
      const { f64 } = memory;
      for (let i = 0; i < count; i++) if (!Number.isFinite(f64[source + i])) return i;
      return -1;
    },
  };
}
