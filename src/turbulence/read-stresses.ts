import { invalidArgument } from "../runtime/arguments.js";
import type { StressProfile } from "./stresses.js";
import {
  type Column,
  choose,
  firstColumn,
  isHeaded,
  numericColumns,
  recognise,
  scaleOf,
  valuesOf,
} from "./table-columns.js";
import { parseTable, type Table, type TableSource, tableError } from "./table-text.js";

const COMPONENTS = ["uu", "vv", "ww", "uv", "uw", "vw"] as const;
type Component = (typeof COMPONENTS)[number];
type Key = Component | "position";
const INDICES = {
  uu: "11|xx|u\\^?[2²]",
  vv: "22|yy|v\\^?[2²]",
  ww: "33|zz|w\\^?[2²]",
  uv: "12|xy|vu",
  uw: "13|xz|wu",
  vw: "23|yz|wv",
};

export interface ReadStressesOptions {
  /** The direction along which the stresses vary. Default "y". */
  axis?: "x" | "y" | "z";
  /** Columns that the header does not name in a usual way. */
  columns?: Partial<Record<Key, Column>>;
  positionScale?: number;
  /** Added to the positions after `positionScale`: -1 moves a channel from 0…2 to -1…1. */
  positionOffset?: number;
  stressScale?: number;
  /** Reflects a half channel about its highest position. */
  mirror?: boolean;
  /** The file's name, for messages. */
  name?: string;
}

/** The headings of a component after a sign, which is "" or "-". */
const headingOf = (key: Component, sign: string): RegExp =>
  new RegExp(`^${sign}r?(?:${key}|${INDICES[key]})(?:\\^?\\+|/u(?:tau|τ|\\*)\\^?[2²])?$`);

function columnsOf(table: Table, axis: string, given: Partial<Record<Key, Column>>): Partial<Record<Key, number>> {
  const keys: Key[] = ["position", ...COMPONENTS];
  const found: Partial<Record<Key, number>> = {};
  for (const [key, column] of Object.entries(given)) {
    if (!keys.includes(key as Key)) throw invalidArgument("columns", `keys among ${keys.join(", ")}`, key);
    if (column !== undefined) found[key as Key] = choose(table, column, `columns.${key}`);
  }
  for (const key of COMPONENTS)
    found[key] ??= recognise(table, headingOf(key, ""), key) ?? recognise(table, headingOf(key, "-"), key);
  const numeric = numericColumns(table);
  const unnamed = table.headers.length === 0 && COMPONENTS.every((key) => found[key] === undefined);
  if (unnamed && numeric.length === 4) [found.uu, found.vv, found.ww] = numeric.slice(1);
  found.position ??=
    recognise(table, new RegExp(`^(?:position|${axis}(?:/(?:h|d|delta|δ))?)$`), "the position") ??
    recognise(table, new RegExp(`^${axis}\\^?\\+$`), "the position") ??
    firstColumn(table, Object.values(found), "the position", "columns.position (--stress-columns)");
  keys.forEach((key, i) => {
    const index = found[key];
    if (index === undefined && i < 4)
      throw tableError(
        table.name,
        undefined,
        `expected a column headed ${key} or R_${key}; found none. Give the columns of position, uu, vv, ww and any shear stresses.`,
      );
    const twin = keys.slice(0, i).find((other) => index !== undefined && found[other] === index);
    if (twin && (twin === "position" || given[twin] === undefined || given[key] === undefined))
      throw tableError(table.name, undefined, `expected different columns for ${twin} and ${key}; got the same.`);
  });
  return found;
}

/** Why a tensor is not positive semidefinite, allowing for printed digits and for round-off of size `noise`. */
function faultOf(stress: number[], noise: number): string | undefined {
  for (let i = 0; i < 3; i++) if (stress[i] < -noise) return `${COMPONENTS[i]} of 0 or more; got ${stress[i]}`;
  const [u, v, w] = stress.map((value) => Math.sqrt(Math.max(value, 0) * 1.001 + noise));
  const limits = [u * v, u * w, v * w];
  for (let i = 0; i < 3; i++) {
    const key = COMPONENTS[3 + i];
    if (Math.abs(stress[3 + i]) > limits[i])
      return `|${key}| of at most √(${key[0]}${key[0]}·${key[1]}${key[1]}); got ${stress[3 + i]}`;
  }
  const [a, b, c] = limits.map((limit, i) => stress[3 + i] / limit);
  return 1 + 2 * a * b * c - a * a - b * b - c * c < 0 ? "a determinant of 0 or more; got a negative one" : undefined;
}

/** Reads a profile of Reynolds stresses from a table in text. */
export function readStresses(source: TableSource, options: ReadStressesOptions = {}): StressProfile {
  const { axis = "y", positionOffset = 0, name = "stress table" } = options;
  if (!["x", "y", "z"].includes(axis)) throw invalidArgument("axis", '"x", "y" or "z"', axis);
  if (!Number.isFinite(positionOffset)) throw invalidArgument("positionOffset", "a finite number", positionOffset);
  const table = parseTable(source, name);
  const { rows } = table;
  const columns = columnsOf(table, axis, options.columns ?? {});
  const scale = scaleOf(options.stressScale, "stressScale");
  const position = valuesOf(
    table,
    columns.position ?? 0,
    scaleOf(options.positionScale, "positionScale"),
    "the position",
  );
  const stresses = COMPONENTS.map((key) => {
    const index = columns[key];
    if (index === undefined) return position.map(() => 0);
    return valuesOf(table, index, isHeaded(table, index, headingOf(key, "-")) ? -scale : scale, key);
  });
  const series = [position, ...stresses];
  // Rows of zeros at the end are padding, unless the first is the wall that a descending profile ends on.
  while (position.length > 2 && series.every((values) => values.at(-1) === 0)) {
    if (Math.sign(0 - position[position.length - 2]) === Math.sign(position[1] - position[0])) break;
    for (const values of series) values.pop();
  }
  if (position.length < 2)
    throw tableError(name, undefined, `expected two or more rows of data; got ${position.length}.`);
  const direction = position[1] < position[0] ? -1 : 1;
  const noise =
    1e-12 *
    stresses
      .slice(0, 3)
      .flat()
      .reduce((most, value) => Math.max(most, value), 0);
  position.forEach((value, i) => {
    if (i > 0 && (value - position[i - 1]) * direction <= 0)
      throw tableError(name, rows[i].line, `expected positions in order; got ${value} after ${position[i - 1]}.`);
    const fault = faultOf(
      stresses.map((values) => values[i]),
      noise,
    );
    if (fault) throw tableError(name, rows[i].line, `the stresses are not realisable: expected ${fault}.`);
    for (const values of stresses.slice(0, 3)) values[i] = Math.max(values[i], 0);
  });
  if (direction < 0) for (const values of series) values.reverse();

  if (options.mirror) {
    const last = position.length - 1;
    const normal = "uvw"["xyz".indexOf(axis)];
    stresses.forEach((values, c) => {
      const odd = c >= 3 && COMPONENTS[c].includes(normal);
      if (odd) values[last] = 0;
      for (let i = last - 1; i >= 0; i--) values.push(odd ? 0 - values[i] : values[i]);
    });
    for (let i = last - 1; i >= 0; i--) position.push(2 * position[last] - position[i]);
  }
  const profile: StressProfile = {
    axis,
    position: position.map((value) => value + positionOffset),
    uu: stresses[0],
    vv: stresses[1],
    ww: stresses[2],
  };
  for (let c = 3; c < 6; c++) if (columns[COMPONENTS[c]] !== undefined) profile[COMPONENTS[c]] = stresses[c];
  return profile;
}
