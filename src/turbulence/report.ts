// Target against achieved statistics of a velocity field on an even grid.
import type { Field } from "../case/types.js";
import { checkArray, checkKeys, invalidArgument } from "../runtime/arguments.js";
import { type BackendOptions, Heap } from "../runtime/heap.js";
import { countOf } from "../transforms/grid-fft.js";
import type { Turbulence } from "./isotropic.js";
import { achievedCorrelations, type Correlations, sumModes, targetCorrelations } from "./report-modes.js";
import {
  type ByStress,
  type ComparedProfile,
  checkProfiles,
  meanOf,
  planeStresses,
  profileAt,
  type TargetProfiles,
} from "./report-stresses.js";
import { resolveSpectrum, type Spectrum } from "./spectrum.js";

export interface ReportOptions extends BackendOptions {
  spectrum?: Spectrum;
  /** Needed for the dissipation and the Kolmogorov scale. */
  viscosity?: number;
  /** A table of profiles. It sets the target's energy, and the spectrum then gives only a shape. */
  stresses?: TargetProfiles;
}

export interface Compared<Value = number> {
  achieved: Value;
  /** Absent if nothing sets it, or if its integral over the spectrum diverges. */
  target?: Value;
}

/** The mean velocity is left out. Spectra and scales treat the box as periodic, and use the isotropic relations. */
export interface TurbulenceReport {
  energy: Compared;
  /** Of one component. */
  rms: Compared;
  /** Longitudinal. */
  integralScale: Compared;
  /** Transverse: λ² = 15ν rms²/ε in 3D. */
  taylorScale: Compared;
  dissipation?: Compared;
  kolmogorovScale?: Compared;
  /** Means of E over shells. Those above `completeUpTo` reach beyond the grid. */
  spectrum: Compared<number[]> & { wavenumber: number[]; completeUpTo: number };
  /** Along x. */
  correlations: Compared<Correlations> & { separation: number[] };
  stresses: ByStress<Compared>;
  profiles?: { axis: string; stresses: ByStress<ComparedProfile> };
  warnings: string[];
}

/** The share of the energy, or of the dissipation, that may be lost without a warning. */
const TOLERATED_LOSS = 0.1;
/** The fewest integral scales in a side of the box. */
const FEWEST_SCALES = 6;

/** The points and lengths of the box, x first. */
function boxOf(fields: readonly Field[], axes: readonly string[]): number[][] {
  const dims = axes.toReversed().join(", ");
  const boxes = fields.map((field, i) => {
    const key = `velocity.${"uvw"[i]}`;
    if (field?.dims?.join(", ") !== dims) throw invalidArgument(key, `a field over ${dims}`, field?.dims ?? field);
    const points = axes.map((axis) => field.coords[axis].length);
    checkArray(`${key}.data`, field.data, countOf(points));
    if (!Number.isFinite(meanOf(field.data))) throw invalidArgument(`${key}.data`, "finite values", meanOf(field.data));
    const lengths = axes.map((axis) => {
      const nodes = field.coords[axis];
      const step = (nodes[nodes.length - 1] - nodes[0]) / (nodes.length - 1);
      if (!nodes.every((node, j) => Math.abs(node - nodes[0] - j * step) < 1e-4 * step))
        throw invalidArgument(`${key}.coords.${axis}`, "ascending, equally spaced points", nodes);
      return step * nodes.length;
    });
    return [points, lengths];
  });
  const other = boxes.findIndex(([points]) => points.join() !== boxes[0][0].join());
  if (other > 0)
    throw invalidArgument(`velocity.${"uvw"[other]}`, `${boxes[0][0].join(" × ")} points`, boxes[other][0]);
  return boxes[0];
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export async function reportTurbulence(velocity: Turbulence, options: ReportOptions = {}): Promise<TurbulenceReport> {
  checkKeys("options", options, ["spectrum", "viscosity", "stresses", "backend", "module"]);
  const { viscosity, stresses: table } = options;
  if (viscosity !== undefined && !(Number.isFinite(viscosity) && viscosity > 0))
    throw invalidArgument("viscosity", "a positive number", viscosity);
  const fields = [velocity?.u, velocity?.v, ...(velocity?.w ? [velocity.w] : [])];
  const dimensions = fields.length;
  const axes = ["x", "y", "z"].slice(0, dimensions);
  const [points, lengths] = boxOf(fields, axes);
  if (table !== undefined) checkProfiles(table, axes);
  const width = (2 * Math.PI) / Math.max(...lengths);
  const spectrum = options.spectrum === undefined ? undefined : resolveSpectrum(options.spectrum, dimensions, width);
  const converged = (power: number): number => {
    const whole = spectrum?.moment(power) ?? Number.NaN;
    const ends = spectrum ? spectrum.moment(power, 0, 1e-5 * width) + spectrum.moment(power, 1e8 * width) : 0;
    return ends > 0.01 * whole ? Number.NaN : whole;
  };
  const total = Number.isNaN(converged(0)) ? undefined : converged(0);
  if (total === 0) throw invalidArgument("spectrum", "some energy", total);
  const heap = await Heap.create(options, (16 * countOf(points) * (points[0] + 2)) / points[0] + 4e6);
  const { shells, moments, lines } = sumModes(heap, fields, points, lengths);

  const stresses: ByStress<Compared> = {};
  const profiles: ByStress<ComparedProfile> = {};
  for (const [name, position, achieved] of planeStresses(fields, table?.axis ?? "x")) {
    const isotropic = total && (name[0] === name[1] ? (2 * total) / dimensions : 0);
    const target = table && position.map((at) => profileAt(table, name, at));
    stresses[name] = { achieved: meanOf(achieved), target: target ? meanOf(target) : isotropic };
    if (target && table[name]) profiles[name] = { position, achieved, target };
  }
  const energy = table
    ? ((stresses.uu?.target ?? 0) + (stresses.vv?.target ?? 0) + (stresses.ww?.target ?? 0)) / 2
    : total;
  const gain = (energy ?? Number.NaN) / (total ?? Number.NaN);
  // Given stresses shrink the eddies along the axes of the weaker components, so the spectrum sets no length to meet.
  const wanted = [
    table ? Number.NaN : gain * converged(-1),
    energy ?? Number.NaN,
    table ? Number.NaN : gain * converged(2),
  ];
  const compare = (of: (moments: number[]) => number): Compared =>
    Number.isNaN(of(wanted)) ? { achieved: of(moments) } : { achieved: of(moments), target: of(wanted) };
  const integralScale = compare(([inverse, sum]) => ((dimensions === 3 ? (3 * Math.PI) / 4 : 2) * inverse) / sum);

  const highest = Math.min(...points.map((count, i) => (Math.PI * count) / lengths[i]));
  const warnings: string[] = [];
  const scales = Math.min(...lengths) / (integralScale.target ?? integralScale.achieved);
  const below = spectrum && total ? spectrum.moment(0, 0, width / 2) / total : 0;
  if (below > TOLERATED_LOSS)
    warnings.push(`The box is too small: ${percent(below)} of the target's energy is in longer waves than it holds.`);
  else if (scales < FEWEST_SCALES)
    warnings.push(
      `The box is too small: its shortest side is ${scales.toFixed(1)} integral scales, and should be ${FEWEST_SCALES} or more.`,
    );
  for (const [power, name] of [
    [0, "energy"],
    [2, "dissipation"],
  ] as const) {
    const share = spectrum ? spectrum.moment(power, highest) / spectrum.moment(power) : 0;
    if (share > TOLERATED_LOSS && (power === 0 || viscosity !== undefined))
      warnings.push(
        `The grid is too coarse: ${percent(share)} of the target's ${name} is above its highest wavenumber, ${highest.toPrecision(4)}.`,
      );
  }
  const viscous = viscosity && {
    dissipation: compare(([, , square]) => 2 * viscosity * square),
    kolmogorovScale: compare(([, , square]) => Math.sqrt(viscosity / Math.sqrt(2 * square))),
  };
  const resolution = viscous ? highest * viscous.kolmogorovScale.achieved : 1;
  if (resolution < 1)
    warnings.push(
      `The grid is too coarse for a direct simulation: its highest wavenumber times the Kolmogorov scale is ${resolution.toPrecision(2)}, below 1.`,
    );

  const last = Math.max(
    1,
    shells.findLastIndex((part) => part > 0),
  );
  const achieved = Array.from(shells.subarray(1, last + 1), (part) => part / width);
  const wavenumber = achieved.map((_, i) => (i + 1) * width);
  const separation = Array.from(lines[0], (_, i) => (i * lengths[0]) / points[0]);
  return {
    energy: compare(([, sum]) => sum),
    rms: compare(([, sum]) => Math.sqrt((2 * sum) / dimensions)),
    integralScale,
    taylorScale: compare(([, sum, square]) => Math.sqrt(((dimensions === 3 ? 5 : 8 / 3) * sum) / square)),
    ...(viscous || {}),
    spectrum: {
      wavenumber,
      completeUpTo: highest - width / 2,
      achieved,
      target: spectrum && wavenumber.map((k) => (gain * spectrum.moment(0, k - width / 2, k + width / 2)) / width),
    },
    correlations: {
      separation,
      achieved: achievedCorrelations(lines, points[0]),
      target: spectrum && targetCorrelations(spectrum, dimensions, separation),
    },
    stresses,
    ...(table && { profiles: { axis: table.axis, stresses: profiles } }),
    warnings,
  };
}
