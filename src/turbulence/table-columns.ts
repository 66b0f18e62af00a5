import { invalidArgument } from "../runtime/arguments.js";
import { numberOf, type Table, tableError } from "./table-text.js";

/** A column's number, from 1, or its name in the header. */
export type Column = number | string;

/** A name without its case, its spaces or a unit in brackets. */
const plain = (name: string): string =>
  name
    .toLowerCase()
    .replace(/\s+\(.*\)$|\s*\[.*\]$/, "")
    .replace(/\s/g, "");

/** A name without the marks in <u'v'> or R_{uv}, or a unit that touches it, as in k(1/m). */
const symbol = (name: string): string =>
  plain(name)
    .replace(/\\(?:overline|langle|rangle)|[_{}<>⟨⟩'′’"\\$]/g, "")
    .replace(/(?<=[^-])\((?!rms)(?=.*\p{L})(?:[^()]|\([^()]*\))*\)$/u, "")
    .replace(/^(-?)\(([^()]*)\)/, "$1$2");

function matching(table: Table, test: (name: string) => boolean, key: string): number | undefined {
  for (const header of table.headers) {
    const found = header.flatMap((name, i) => (test(name) ? [i] : []));
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const list = found.map((i) => `${i + 1} ("${header[i]}")`).join(" and ");
      throw tableError(table.name, undefined, `${key} could be columns ${list}. Choose one by number.`);
    }
  }
  return undefined;
}

/** The index of the column whose header fits a pattern, ignoring units and the marks in <u'v'> or R_{uv}. */
export function recognise(table: Table, pattern: RegExp, key: string): number | undefined {
  return matching(table, (name) => pattern.test(symbol(name)), key);
}

/** Whether a column has a heading that fits a pattern. */
export const isHeaded = (table: Table, index: number, pattern: RegExp): boolean =>
  table.headers.some((header) => pattern.test(symbol(header[index] ?? "")));

/** The first column of numbers. Refused if it may number the rows while a column that is not `taken` holds `what`. */
export function firstColumn(table: Table, taken: (number | undefined)[], what: string, option: string): number {
  const [first, ...rest] = numericColumns(table);
  const values = table.rows.map(({ cells }) => numberOf(cells[first]));
  const counts = (values[0] === 0 || values[0] === 1) && values.every((value, i) => value === values[0] + i);
  const headed = table.headers.length > 0 || table.shortHeader;
  const stations = table.headers.some((header) => rest.every((i) => !Number.isNaN(numberOf(header[i]))));
  if (!counts || !headed || stations || rest.length < 2 || rest.every((i) => taken.includes(i))) return first;
  throw tableError(
    table.name,
    undefined,
    `expected a heading for ${what}; found none, and column ${first + 1} may only number the rows. Choose with ${option}.`,
  );
}

/** The index of a column that the user chose. */
export function choose(table: Table, column: Column, key: string): number {
  if (typeof column === "string") {
    const number = /^\d+$/.test(column) ? Number(column) : 0;
    if (number >= 1 && number <= table.width) return number - 1;
    const found =
      matching(table, (name) => name === column, key) ??
      matching(table, (name) => plain(name) === plain(column), key) ??
      matching(table, (name) => symbol(name) === plain(column), key);
    if (found !== undefined) return found;
  } else if (Number.isInteger(column) && column >= 1 && column <= table.width) return column - 1;
  const names = table.headers.length > 0 ? `, or one of ${table.headers[0].map((name) => `"${name}"`).join(", ")}` : "";
  throw invalidArgument(key, `a column of ${table.name}: 1 to ${table.width}${names}`, column);
}

/** The indices of the columns that hold numbers. */
export function numericColumns({ width, rows }: Table): number[] {
  return Array.from({ length: width }, (_, i) => i).filter((i) =>
    rows.some(({ cells }) => !Number.isNaN(numberOf(cells[i]))),
  );
}

/** A column's values times a scale. Every cell must be a number. */
export function valuesOf(table: Table, index: number, scale: number, what: string): number[] {
  return table.rows.map(({ line, cells }) => {
    const value = numberOf(cells[index]) * scale;
    if (Number.isFinite(value)) return value + 0;
    const got = cells[index] ? `"${cells[index]}"` : "an empty cell";
    throw tableError(table.name, line, `expected a finite number for ${what} in column ${index + 1}; got ${got}.`);
  });
}

export function scaleOf(given: number | undefined, key: string): number {
  if (given === undefined) return 1;
  if (Number.isFinite(given) && given > 0) return given;
  throw invalidArgument(key, "a positive number", given);
}
