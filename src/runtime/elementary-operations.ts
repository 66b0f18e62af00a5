// Compiled by both TypeScript and AssemblyScript: see elementary.ts.

export enum Unary {
  Copy,
  Negate,
  Square,
  Sqrt,
  Abs,
  Floor,
  Ceil,
  Sign,
  /** 0 below zero, else 1. */
  Step,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Exp,
  Log,
  Sinh,
  Cosh,
  Tanh,
  Erf,
}

/** Comparisons give 1 or 0, or NaN if either side is NaN, so that they never hide one. */
export enum Binary {
  Add,
  Subtract,
  Multiply,
  Divide,
  Min,
  Max,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Power,
  Atan2,
}
