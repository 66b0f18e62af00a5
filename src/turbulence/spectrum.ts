// Energy spectra E(k), with k in radians per length, so that the kinetic energy is ∫E dk.
import { checkChoice, checkKeys, invalidArgument } from "../runtime/arguments.js";
import { exp, log, pow } from "../runtime/elementary.js";
import { WhorlError } from "../runtime/error.js";

const NAMES = ["batchelor-townsend", "schumann-patterson", "lee-reynolds", "von-karman-pao", "pope"] as const;

export interface NamedSpectrum {
  name: (typeof NAMES)[number];
  /** Of one component: the energy is ½ rms² per dimension. Default 1. */
  rms?: number;
  /** The longitudinal integral scale. Give this or `peak`. */
  integralScale?: number;
  /** The wavenumber k₀ that scales the shape: its peak, exactly for the first three and nearly for the others. */
  peak?: number;
  /** For `lee-reynolds`: the lowest and highest wavenumbers over k₀. Default [1/4, 4]. */
  range?: readonly number[];
  /** For `von-karman-pao` and `pope`: η. Default 0, an inertial range without end. */
  kolmogorovScale?: number;
}

/** Measured values. Between them E is a power law, or linear next to a zero; beyond them it is 0. */
export interface SpectrumTable {
  wavenumber: ArrayLike<number>;
  energy: ArrayLike<number>;
}

export type Spectrum = ((k: number) => number) | NamedSpectrum | SpectrumTable;

/** A checked spectrum. */
export interface EnergySpectrum {
  at(k: number): number;
  /** ∫ k^power·E dk. The limits may be 0 and infinity. */
  moment(power: number, from?: number, to?: number): number;
}

const GAUSS: readonly (readonly number[])[] = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/** `scale` is a typical wavenumber, and `breaks` are where E is not smooth. */
function withMoments(at: (k: number) => number, scale: number, breaks: readonly number[] = []): EnergySpectrum {
  return {
    at,
    moment(power, from = 0, to = Number.POSITIVE_INFINITY) {
      const [low, high] = [Math.max(from, 1e-7 * scale), Math.min(to, 1e12 * scale)];
      const ends = [low, ...breaks.filter((k) => k > low && k < high), high].map(log);
      let sum = 0;
      for (let piece = 1; piece < ends.length && low < high; piece++) {
        const panels = Math.max(2, Math.ceil(24 * (ends[piece] - ends[piece - 1])));
        const width = (ends[piece] - ends[piece - 1]) / panels;
        for (let i = 0; i < panels; i++) {
          for (const [node, weight] of GAUSS) {
            const logarithm = ends[piece - 1] + (i + node) * width;
            sum += weight * width * exp((power + 1) * logarithm) * at(exp(logarithm));
          }
        }
      }
      return sum;
    },
  };
}

/** L₁₁ of an isotropic field with this spectrum. */
export function integralScaleOf(spectrum: EnergySpectrum, dimensions: number): number {
  return ((dimensions === 3 ? (3 * Math.PI) / 4 : 2) * spectrum.moment(-1)) / spectrum.moment(0);
}

/** Shapes in x = k/k₀ and kη (Cant 2012, eqs. 63–65; Bailly & Juvé 1999; Pope 2000, eq. 6.246). */
function shapeOf({ name, range = [0.25, 4], kolmogorovScale: eta = 0 }: NamedSpectrum, peak: number): EnergySpectrum {
  const shapes: Record<NamedSpectrum["name"], (x: number, small: number) => number> = {
    "batchelor-townsend": (x) => x * x * x * x * exp(-2 * x * x),
    "schumann-patterson": (x) => x * exp(-x),
    "lee-reynolds": (x) => (x < range[0] || x > range[1] ? 0 : x < 1 ? x * x : pow(x, -5 / 3)),
    "von-karman-pao": (x, small) => x * x * x * x * pow(1 + 2.4 * x * x, -17 / 6) * exp(-2 * small * small),
    pope: (x, small) =>
      x *
      x *
      pow(1 + 1.2 * x * x, -11 / 6) *
      exp(-5.2 * (Math.sqrt(Math.sqrt(small * small * small * small + 0.0256)) - 0.4)),
  };
  const shape = shapes[name];
  return withMoments(
    (k) => shape(k / peak, k * eta),
    peak,
    name === "lee-reynolds" ? [range[0] * peak, peak, range[1] * peak] : [],
  );
}

function named(given: NamedSpectrum, dimensions: number): EnergySpectrum {
  checkChoice("spectrum.name", given.name, NAMES);
  const own =
    { "lee-reynolds": ["range"], "von-karman-pao": ["kolmogorovScale"], pope: ["kolmogorovScale"] }[
      given.name as string
    ] ?? [];
  checkKeys("spectrum", given, ["name", "rms", "integralScale", "peak", ...own]);
  const { rms = 1, integralScale, range } = given;
  for (const key of ["rms", "integralScale", "peak", "kolmogorovScale"] as const) {
    const value = given[key];
    if (value !== undefined && !(Number.isFinite(value) && value > 0))
      throw invalidArgument(`spectrum.${key}`, "a positive number", value);
  }
  if (range !== undefined && !(range.length === 2 && range[0] >= 0 && range[0] <= 1 && range[1] > 1)) {
    throw invalidArgument("spectrum.range", "[low, high] over the peak, with 0 ≤ low ≤ 1 < high", range);
  }
  if ((integralScale === undefined) === (given.peak === undefined)) {
    throw new WhorlError("INVALID_ARGUMENT", "expected either integralScale or peak.", { key: "spectrum" });
  }
  let peak = given.peak ?? 1 / (integralScale as number);
  for (let turn = 0; integralScale !== undefined; turn++) {
    const ratio = integralScaleOf(shapeOf(given, peak), dimensions) / integralScale;
    if (Math.abs(ratio - 1) < 1e-10) break;
    if (turn > 60 || !(ratio > 0))
      throw invalidArgument("spectrum.kolmogorovScale", "a length well below integralScale", given.kolmogorovScale);
    peak *= ratio;
  }
  const shape = shapeOf(given, peak);
  const factor = (dimensions * rms * rms) / 2 / shape.moment(0);
  return { at: (k) => factor * shape.at(k), moment: (...limits) => factor * shape.moment(...limits) };
}

function tabulated(table: SpectrumTable): EnergySpectrum {
  const [ks, values] = [Array.from(table.wavenumber ?? []), Array.from(table.energy ?? [])];
  if (ks.length < 2 || ks.length !== values.length) {
    const message = `expected two or more wavenumbers, and as many energies; got ${ks.length} and ${values.length}.`;
    throw new WhorlError("INVALID_ARGUMENT", message, { key: "spectrum" });
  }
  ks.forEach((k, i) => {
    if (!(Number.isFinite(k) && (i > 0 ? k > ks[i - 1] : k >= 0)))
      throw invalidArgument("spectrum.wavenumber", `ascending numbers from 0 up, in row ${i + 1}`, k);
    if (!(Number.isFinite(values[i]) && values[i] >= 0))
      throw invalidArgument("spectrum.energy", `0 or more in row ${i + 1}`, values[i]);
  });
  const at = (k: number): number => {
    if (k < ks[0] || k > ks[ks.length - 1]) return 0;
    let [i, j] = [0, ks.length - 1];
    while (j - i > 1) {
      const middle = (i + j) >> 1;
      if (ks[middle] > k) j = middle;
      else i = middle;
    }
    if (!(ks[i] > 0 && values[i] > 0 && values[j] > 0))
      return values[i] + ((values[j] - values[i]) * (k - ks[i])) / (ks[j] - ks[i]);
    return values[i] * pow(k / ks[i], log(values[j] / values[i]) / log(ks[j] / ks[i]));
  };
  return withMoments(at, ks[1], ks);
}

/** `scale` is a wavenumber within a few decades of those that matter. */
export function resolveSpectrum(given: Spectrum, dimensions = 3, scale = 1): EnergySpectrum {
  if (typeof given === "function") {
    const at = (k: number): number => {
      const value = given(k);
      if (typeof value === "number" && value >= 0 && value < Number.POSITIVE_INFINITY) return value;
      throw invalidArgument("spectrum", `a finite energy of 0 or more at k = ${k}`, value);
    };
    return withMoments(at, scale);
  }
  if (typeof given !== "object" || given === null)
    throw invalidArgument("spectrum", "a function of k, { name, … } or { wavenumber, energy }", given);
  return "wavenumber" in given || "energy" in given ? tabulated(given as SpectrumTable) : named(given, dimensions);
}
