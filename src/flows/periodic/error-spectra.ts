// The errors of the nonlinear term, after Fedioun, Lardjane & Gökalp (2001), eqs. 62–63 and Table II.
import type { Pointer } from "../../runtime/memory.js";
import type { PeriodicBox } from "./box.js";
import { type FormName, formOf } from "./forms.js";
import { Nonlinear } from "./nonlinear.js";
import type { PeriodicSystem } from "./system.js";
import { Wavenumbers } from "./wavenumbers.js";

/** For shells 0, 1, … of width Δk, the smallest 2π/L: an error's unsquared modulus, averaged over modes and components. */
export interface ErrorSpectra {
  /** The case's form against the convective one, which is exact at the grid points, both with spectral derivatives. */
  aliasing: Float64Array;
  /** The case's derivatives against spectral ones, in its own form. */
  truncation: Float64Array;
}

/** Every term has the case's dealiasing. In 3D it is projected, since the forms differ by gradients. */
export function errorSpectra(box: PeriodicBox, system: PeriodicSystem, state: Pointer): ErrorSpectra {
  const { heap, setup, size, flat, flowFields } = box;
  return heap.scoped(() => {
    const spectral = new Wavenumbers(box, "spectral");
    for (const wavenumbers of [spectral, box.wavenumbers]) wavenumbers.stretch(state + box.stretchesAt);
    const source = flat ? box.allocate(3) : state;
    if (flat) {
      box.velocityOf(source, state);
      box.curl(source + 2 * size, source, 2);
    }
    const fields = [source, source + size, source + 2 * size];
    const term = (name: FormName | "none", wavenumbers: Wavenumbers): Pointer => {
      const out = box.allocate(flowFields);
      if (name === "none" || system.terms.length === 0) return out;
      heap.scoped(() => {
        const nonlinear = new Nonlinear(box, wavenumbers, formOf(name, setup.axes.length, false), setup, 0);
        nonlinear.evaluate(out, fields, heap.f64[state + box.evolved]);
      });
      if (!flat) wavenumbers.project(out);
      return out;
    };
    // Two alternating evaluations average to the skew-symmetric form.
    const form = setup.advection === "alternating" ? "skew-symmetric" : setup.advection;
    const reference = term(flat ? "advective" : "convective", spectral);
    const aliased = term(form, spectral);
    const actual = setup.derivative === "spectral" ? aliased : term(form, box.wavenumbers);
    return { aliasing: meanDistance(box, reference, aliased), truncation: meanDistance(box, aliased, actual) };
  });
}

function meanDistance(box: PeriodicBox, a: Pointer, b: Pointer): Float64Array {
  const { heap, size, sphere, flowFields, highest, wavenumbers, setup } = box;
  const { f64 } = heap;
  const spacings = highest.map((_, axis) => box.wavenumber(axis, 1) / wavenumbers.stretches[axis]);
  const width = Math.min(...spacings.slice(0, setup.axes.length));
  const [x, y, z] = spacings;
  const shellOf = (i: number, j: number, l: number): number =>
    Math.round(Math.sqrt(i * x * i * x + j * y * j * y + l * z * l * z) / width);
  const sums = new Float64Array(shellOf(highest[0], highest[1], highest[2]) + 1);
  const counts = new Float64Array(sums.length);
  box.forEach((mode, _, i, j, l) => {
    if (sphere !== 0 && f64[sphere + mode] === 0) return;
    const shell = shellOf(i, j, l);
    const copies = i === 0 ? 1 : 2;
    for (let at = 2 * mode; at < flowFields * size; at += size) {
      const real = f64[a + at] - f64[b + at];
      const imaginary = f64[a + at + 1] - f64[b + at + 1];
      sums[shell] += copies * Math.sqrt(real * real + imaginary * imaginary);
      counts[shell] += copies;
    }
  });
  return sums.map((sum, shell) => sum / Math.max(1, counts[shell]));
}
