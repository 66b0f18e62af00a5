// Specified in src/runtime/js/modes.ts. No alignment is required.
import { bytes } from "./address";
import { add, mul, sub, sumLanes } from "./lanes";

export function sumOfAxes(out: i32, factor: f64, tables: i32, nx: i32, ny: i32, nz: i32): void {
  let to = bytes(out);
  for (let l = 0; l < nz; l++) {
    for (let j = 0; j < ny; j++) {
      const across = load<f64>(bytes(tables + nx + j)) + load<f64>(bytes(tables + nx + ny + l));
      for (let i = 0; i < nx; i++, to += 8) store<f64>(to, factor * (load<f64>(bytes(tables + i)) + across));
    }
  }
}

export function weighModes(out: i32, x: i32, weights: i32, count: i32): void {
  for (let i: usize = 0; i !== bytes(count); i += 8) {
    v128.store(bytes(out) + 2 * i, mul(v128.load(bytes(x) + 2 * i), v128.load64_splat(bytes(weights) + i)));
  }
}

export function divideModes(out: i32, x: i32, shift: f64, weights: i32, count: i32): void {
  for (let i: usize = 0; i !== bytes(count); i += 8) {
    v128.store(
      bytes(out) + 2 * i,
      mul(v128.load(bytes(x) + 2 * i), f64x2.splat(1 / (shift + load<f64>(bytes(weights) + i)))),
    );
  }
}

export function projectModes(u: i32, gap: i32, along: i32, across: i32, nx: i32, ny: i32, nz: i32): void {
  let us = bytes(u);
  const step = bytes(gap);
  for (let l = 0; l < nz; l++) {
    const az = v128.load64_splat(bytes(along + nx + ny + l));
    const bz = v128.load64_splat(bytes(across + nx + ny + l));
    for (let j = 0; j < ny; j++) {
      const ay = v128.load64_splat(bytes(along + nx + j));
      const by = v128.load64_splat(bytes(across + nx + j));
      const rest = f64x2.extract_lane(add(mul(ay, by), mul(az, bz)), 0);
      for (let i = 0; i < nx; i++, us += 16) {
        const ax = load<f64>(bytes(along + i));
        const bx = load<f64>(bytes(across + i));
        const square = ax * bx + rest;
        if (square === 0) continue;
        const first = v128.load(us);
        const second = v128.load(us + step);
        const third = v128.load(us + 2 * step);
        const share = mul(
          add(add(mul(first, f64x2.splat(bx)), mul(second, by)), mul(third, bz)),
          f64x2.splat(1 / square),
        );
        v128.store(us, sub(first, mul(share, f64x2.splat(ax))));
        v128.store(us + step, sub(second, mul(share, ay)));
        v128.store(us + 2 * step, sub(third, mul(share, az)));
      }
    }
  }
}

export function sumShells(out: i32, x: i32, y: i32, shells: i32, nx: i32, rows: i32): void {
  for (let row = 0, mode = 0; row < rows; row++) {
    for (let i = 0; i < nx; i++, mode++) {
      const product = sumLanes(mul(v128.load(bytes(x + 2 * mode)), v128.load(bytes(y + 2 * mode))));
      const to = bytes(out + load<i32>(bytes(shells) + 4 * usize(mode)));
      store<f64>(to, load<f64>(to) + (i > 0 ? 2 * product : product));
    }
  }
}
