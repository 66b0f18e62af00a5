import type { Memory, Pointer } from "../memory.js";

/**
 * Loops over a box of nz × ny × nx complex Fourier modes, x fastest. *Axis tables* are nx values, then ny, then nz.
 * *Weights* are one real number per mode.
 */
export interface ModeKernels {
  /** The weights factor·(x + y + z), from axis tables. */
  sumOfAxes(out: Pointer, factor: number, tables: Pointer, nx: number, ny: number, nz: number): void;
  /** out = weights·x */
  weighModes(out: Pointer, x: Pointer, weights: Pointer, count: number): void;
  /** out = x / (shift + weights) */
  divideModes(out: Pointer, x: Pointer, shift: number, weights: Pointer, count: number): void;
  /** u −= a(b·u)/(a·b) where a·b ≠ 0, for three components a `gap` apart, with axis tables a (`along`) and b. */
  projectModes(u: Pointer, gap: number, along: Pointer, across: Pointer, nx: number, ny: number, nz: number): void;
  /** Adds Re(x·conj y) to out[shell], with a 32-bit shell per mode. All but the first of a row count twice, for their conjugates. */
  sumShells(out: Pointer, x: Pointer, y: Pointer, shells: Pointer, nx: number, rows: number): void;
}

export function modeKernels(memory: Memory): ModeKernels {
  return {
    sumOfAxes(out, factor, tables, nx, ny, nz) {
      const f = memory.f64;
      for (let row = 0, to = out; row < ny * nz; row++) {
        const across = f[tables + nx + (row % ny)] + f[tables + nx + ny + Math.floor(row / ny)];
        for (let i = 0; i < nx; i++) f[to++] = factor * (f[tables + i] + across);
      }
    },
    weighModes(out, x, weights, count) {
      const f = memory.f64;
      for (let i = 0; i < 2 * count; i++) f[out + i] = f[x + i] * f[weights + (i >> 1)];
    },
    divideModes(out, x, shift, weights, count) {
      const f = memory.f64;
      for (let i = 0; i < count; i++) {
        const inverse = 1 / (shift + f[weights + i]);
        f[out + 2 * i] = f[x + 2 * i] * inverse;
        f[out + 2 * i + 1] = f[x + 2 * i + 1] * inverse;
      }
    },
    projectModes(u, gap, along, across, nx, ny, nz) {
      const f = memory.f64;
      for (let row = 0; row < ny * nz; row++) {
        const j = nx + (row % ny);
        const l = nx + ny + Math.floor(row / ny);
        const rest = f[along + j] * f[across + j] + f[along + l] * f[across + l];
        for (let i = 0; i < nx; i++) {
          const square = f[along + i] * f[across + i] + rest;
          for (let part = 0, at = u + 2 * (row * nx + i); part < 2 && square !== 0; part++, at++) {
            const share =
              (f[at] * f[across + i] + f[at + gap] * f[across + j] + f[at + 2 * gap] * f[across + l]) * (1 / square);
            f[at] -= share * f[along + i];
            f[at + gap] -= share * f[along + j];
            f[at + 2 * gap] -= share * f[along + l];
          }
        }
      }
    },
    sumShells(out, x, y, shells, nx, rows) {
      const { f64: f, i32 } = memory;
      for (let row = 0, mode = 0; row < rows; row++) {
        for (let i = 0; i < nx; i++, mode++) {
          const product = f[x + 2 * mode] * f[y + 2 * mode] + f[x + 2 * mode + 1] * f[y + 2 * mode + 1];
          f[out + i32[2 * shells + mode]] += i > 0 ? 2 * product : product;
        }
      }
    },
  };
}
