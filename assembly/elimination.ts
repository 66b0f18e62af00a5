// Specified in src/runtime/js/elimination.ts. No alignment is required.
import { bytes } from "./address";
import { add, highLanes, lowLanes, maxLane, mul, sub } from "./lanes";
import { dot, largest } from "./vector";

function swap<T>(first: usize, second: usize): void {
  const kept = load<T>(first);
  store<T>(first, load<T>(second));
  store<T>(second, kept);
}

function index(order: i32, i: i32): usize {
  return bytes(order) + 4 * usize(i);
}

/** row −= factor·top. Returns the largest magnitude left, so that finding the next pivot takes no second pass. */
function eliminate(row: usize, top: usize, factor: f64, count: i32): f64 {
  const factors = f64x2.splat(factor);
  let most = f64x2.splat(0);
  for (const end = row + bytes(count & ~3); row !== end; row += 32, top += 32) {
    const first = sub(v128.load(row), mul(factors, v128.load(top)));
    const second = sub(v128.load(row, 16), mul(factors, v128.load(top, 16)));
    v128.store(row, first);
    v128.store(row, second, 16);
    most = f64x2.pmax(most, f64x2.pmax(f64x2.abs(first), f64x2.abs(second)));
  }
  let result = maxLane(most);
  for (const end = row + bytes(count & 3); row !== end; row += 8, top += 8) {
    const value = load<f64>(row) - factor * load<f64>(top);
    store<f64>(row, value);
    result = max(result, abs(value));
  }
  return result;
}

export function factorComplete(
  a: i32,
  stride: i32,
  rows: i32,
  columns: i32,
  rank: i32,
  rowOrder: i32,
  columnOrder: i32,
): i32 {
  let best: f64 = 0;
  let pivotRow = 0;
  for (let i = 0; i < rows; i++) {
    const size = largest(a + i * stride, columns);
    if (size <= best) continue;
    best = size;
    pivotRow = i;
  }
  for (let k = 0; k < rank; k++) {
    if (!(best > 0)) return k;
    const top = a + k * stride;
    let pivotColumn = k;
    while (abs(load<f64>(bytes(a + pivotRow * stride + pivotColumn))) < best) pivotColumn++;
    for (let j = 0; j < columns; j++) swap<f64>(bytes(top + j), bytes(a + pivotRow * stride + j));
    for (let i = 0; i < rows; i++) swap<f64>(bytes(a + i * stride + k), bytes(a + i * stride + pivotColumn));
    swap<i32>(index(rowOrder, k), index(rowOrder, pivotRow));
    swap<i32>(index(columnOrder, k), index(columnOrder, pivotColumn));
    best = 0;
    for (let i = k + 1; i < rows; i++) {
      const at = bytes(a + i * stride + k);
      const factor = load<f64>(at) / load<f64>(bytes(top + k));
      store<f64>(at, factor);
      const size = eliminate(at + 8, bytes(top + k + 1), factor, columns - k - 1);
      if (size <= best) continue;
      best = size;
      pivotRow = i;
    }
  }
  return rank;
}

/** x[i] and x[i + 1], less the products of their two rows with the known pairs from column `from` to `to`. */
function remainders(x: i32, row: i32, stride: i32, i: i32, from: i32, to: i32, step: i32): v128 {
  let upper = f64x2.splat(0);
  let lower = upper;
  for (let k = from; k !== to; k += step) {
    const known = v128.load(bytes(x + k));
    upper = add(upper, mul(v128.load(bytes(row + k)), known));
    lower = add(lower, mul(v128.load(bytes(row + stride + k)), known));
  }
  return sub(v128.load(bytes(x + i)), add(lowLanes(upper, lower), highLanes(upper, lower)));
}

export function substitute(x: i32, lu: i32, stride: i32, size: i32): void {
  const even = size & ~1;
  for (let i = 0; i < even; i += 2) {
    const row = lu + i * stride;
    const pair = inline.always(remainders(x, row, stride, i, 0, i, 2));
    const first = f64x2.extract_lane(pair, 0);
    const second = f64x2.extract_lane(pair, 1) - load<f64>(bytes(row + stride + i)) * first;
    v128.store(bytes(x + i), f64x2.replace_lane(pair, 1, second));
  }
  if (size & 1) {
    const row = lu + even * stride;
    const last = (load<f64>(bytes(x + even)) - dot(row, x, even)) / load<f64>(bytes(row + even));
    store<f64>(bytes(x + even), last);
    for (let i = 0; i < even; i++) {
      store<f64>(bytes(x + i), load<f64>(bytes(x + i)) - load<f64>(bytes(lu + i * stride + even)) * last);
    }
  }
  for (let i = even - 2; i >= 0; i -= 2) {
    const diagonal = bytes(lu + i * stride + i);
    const pair = inline.always(remainders(x, lu + i * stride, stride, i, even - 2, i, -2));
    const second = f64x2.extract_lane(pair, 1) * (1 / load<f64>(diagonal + bytes(stride), 8));
    const first = (f64x2.extract_lane(pair, 0) - load<f64>(diagonal, 8) * second) * (1 / load<f64>(diagonal));
    v128.store(bytes(x + i), f64x2.replace_lane(f64x2.splat(first), 1, second));
  }
}

export function gatherWeighted(out: i32, x: i32, order: i32, weights: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    store<f64>(bytes(out + i), load<f64>(bytes(weights + i)) * load<f64>(bytes(x + load<i32>(index(order, i)))));
  }
}

export function scatterWeighted(out: i32, x: i32, order: i32, weights: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    store<f64>(bytes(out + load<i32>(index(order, i))), load<f64>(bytes(weights + i)) * load<f64>(bytes(x + i)));
  }
}
