// Specified in src/runtime/js/parity.ts. No alignment is required.
import { bytes } from "./address";
import { add, maxLane, mul, sub } from "./lanes";
import { largest } from "./vector";

function spread(to: usize, size: usize, a: v128, b: v128, c: v128, d: v128): void {
  const sum = add(a, b);
  const difference = sub(a, b);
  const otherSum = add(c, d);
  const otherDifference = sub(c, d);
  v128.store(to, add(sum, otherSum));
  v128.store(to + size, add(difference, otherDifference));
  v128.store(to + 2 * size, sub(sum, otherSum));
  v128.store(to + 3 * size, sub(difference, otherDifference));
}

export function mirror(out: i32, x: i32, factor: f64, count: i32): void {
  const size = bytes(count);
  const factors = f64x2.splat(factor);
  for (let i: usize = 0; i !== size; i += 16) {
    const at = bytes(x) + i;
    const a = mul(factors, v128.load(at));
    const b = mul(factors, v128.load(at + size));
    const c = mul(factors, v128.load(at + 2 * size));
    const d = mul(factors, v128.load(at + 3 * size));
    inline.always(spread(bytes(out) + i, size, a, b, c, d));
  }
}

export function sumProducts(out: i32, first: f64, p: i32, q: i32, second: f64, r: i32, s: i32, count: i32): void {
  const size = bytes(count);
  for (let i: usize = 0; i !== size; i += 16) {
    let m0 = f64x2.splat(0);
    let m1 = m0;
    let m2 = m0;
    let m3 = m0;
    for (let term = 0; term < 2; term++) {
      const x = bytes(term ? r : p) + i;
      const y = bytes(term ? s : q) + i;
      const factor = f64x2.splat(0.25 * (term ? second : first));
      const xSum = add(v128.load(x), v128.load(x + size));
      const xDifference = sub(v128.load(x), v128.load(x + size));
      const xOtherSum = add(v128.load(x + 2 * size), v128.load(x + 3 * size));
      const xOtherDifference = sub(v128.load(x + 2 * size), v128.load(x + 3 * size));
      const ySum = add(v128.load(y), v128.load(y + size));
      const yDifference = sub(v128.load(y), v128.load(y + size));
      const yOtherSum = add(v128.load(y + 2 * size), v128.load(y + 3 * size));
      const yOtherDifference = sub(v128.load(y + 2 * size), v128.load(y + 3 * size));
      m0 = add(m0, mul(factor, mul(add(xSum, xOtherSum), add(ySum, yOtherSum))));
      m1 = add(m1, mul(factor, mul(add(xDifference, xOtherDifference), add(yDifference, yOtherDifference))));
      m2 = add(m2, mul(factor, mul(sub(xSum, xOtherSum), sub(ySum, yOtherSum))));
      m3 = add(m3, mul(factor, mul(sub(xDifference, xOtherDifference), sub(yDifference, yOtherDifference))));
    }
    inline.always(spread(bytes(out) + i, size, m0, m1, m2, m3));
  }
}

function speed(u: v128, wx: v128, v: v128, wy: v128): v128 {
  return add(mul(f64x2.abs(u), wx), mul(f64x2.abs(v), wy));
}

export function largestRate(u: i32, v: i32, x: i32, y: i32, rows: i32, columns: i32): f64 {
  const size = bytes(rows * columns);
  let most = f64x2.splat(0);
  let us = bytes(u);
  let vs = bytes(v);
  for (let j = 0; j < rows; j++) {
    const wy = v128.load64_splat(bytes(y + j));
    const dy = v128.load64_splat(bytes(y + rows + j));
    for (let i = 0; i < columns; i += 2, us += 16, vs += 16) {
      const wx = v128.load(bytes(x + i));
      const uSum = add(v128.load(us), v128.load(us + size));
      const uOtherSum = add(v128.load(us + 2 * size), v128.load(us + 3 * size));
      const vSum = add(v128.load(vs), v128.load(vs + size));
      const vOtherSum = add(v128.load(vs + 2 * size), v128.load(vs + 3 * size));
      const r0 = inline.always(speed(add(uSum, uOtherSum), wx, add(vSum, vOtherSum), wy));
      const r2 = inline.always(speed(sub(uSum, uOtherSum), wx, sub(vSum, vOtherSum), wy));
      const uDifference = sub(v128.load(us), v128.load(us + size));
      const uOtherDifference = sub(v128.load(us + 2 * size), v128.load(us + 3 * size));
      const vDifference = sub(v128.load(vs), v128.load(vs + size));
      const vOtherDifference = sub(v128.load(vs + 2 * size), v128.load(vs + 3 * size));
      const r1 = inline.always(speed(add(uDifference, uOtherDifference), wx, add(vDifference, vOtherDifference), wy));
      const r3 = inline.always(speed(sub(uDifference, uOtherDifference), wx, sub(vDifference, vOtherDifference), wy));
      const rate = f64x2.pmax(f64x2.pmax(r0, r1), f64x2.pmax(r2, r3));
      most = f64x2.pmax(most, sub(rate, add(v128.load(bytes(x + columns + i)), dy)));
    }
  }
  return maxLane(most);
}

export function invertSeparable(out: i32, shift: f64, x: i32, y: i32, rows: i32, columns: i32, stride: i32): void {
  const end = bytes(columns & ~1);
  for (let j = 0; j < rows; j++) {
    const to = bytes(out + j * stride);
    const diagonal = shift - load<f64>(bytes(y + j));
    for (let i: usize = 0; i !== end; i += 16) {
      v128.store(to + i, f64x2.div(f64x2.splat(1), sub(f64x2.splat(diagonal), v128.load(bytes(x) + i))));
    }
    if (columns & 1) store<f64>(to + end, 1 / (diagonal - load<f64>(bytes(x) + end)));
  }
}

export function solveSeparable(
  out: i32,
  source: i32,
  factor: f64,
  inverse: i32,
  x: i32,
  y: i32,
  rows: i32,
  columns: i32,
  stride: i32,
): void {
  const factors = f64x2.splat(factor);
  const wallRow = bytes(out + rows * stride);
  const couplings = bytes(x);
  const end = bytes(columns & ~3);
  const bare = largest(out + rows * stride, columns) === 0;
  for (let j = 0; j < rows; j++) {
    const to = bytes(out + j * stride);
    const from = bytes(source + j * stride);
    const by = bytes(inverse + j * stride);
    const wall = load<f64>(to + bytes(columns));
    let i: usize = 0;
    if (bare && wall === 0) {
      for (; i !== end; i += 32) {
        v128.store(to + i, mul(mul(factors, v128.load(from + i)), v128.load(by + i)));
        v128.store(to + i, mul(mul(factors, v128.load(from + i, 16)), v128.load(by + i, 16)), 16);
      }
      for (; i !== bytes(columns); i += 8) store<f64>(to + i, factor * load<f64>(from + i) * load<f64>(by + i));
      continue;
    }
    const coupling = load<f64>(bytes(y + j));
    const wallPair = f64x2.splat(wall);
    const couplingPair = f64x2.splat(coupling);
    for (; i !== end; i += 32) {
      const walls = add(mul(v128.load(couplings + i), wallPair), mul(couplingPair, v128.load(wallRow + i)));
      v128.store(to + i, mul(add(mul(factors, v128.load(from + i)), walls), v128.load(by + i)));
      const next = add(mul(v128.load(couplings + i, 16), wallPair), mul(couplingPair, v128.load(wallRow + i, 16)));
      v128.store(to + i, mul(add(mul(factors, v128.load(from + i, 16)), next), v128.load(by + i, 16)), 16);
    }
    for (; i !== bytes(columns); i += 8) {
      const walls = load<f64>(couplings + i) * wall + coupling * load<f64>(wallRow + i);
      store<f64>(to + i, (factor * load<f64>(from + i) + walls) * load<f64>(by + i));
    }
  }
}
