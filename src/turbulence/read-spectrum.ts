import { type Column, choose, firstColumn, numericColumns, recognise, scaleOf, valuesOf } from "./table-columns.js";
import { parseTable, type TableSource, tableError } from "./table-text.js";

export interface ReadSpectrumOptions {
  /** The energy column. Default: the one headed E or E(k), or else the first after the wavenumbers. */
  column?: Column;
  /** Default: the one headed k or wavenumber, or else the first. */
  wavenumberColumn?: Column;
  /** Multiplies the wavenumbers: 100 turns 1/cm into 1/m. */
  wavenumberScale?: number;
  /** Multiplies the energies: 1e-6 turns cm³/s² into m³/s². */
  energyScale?: number;
  /** The file's name, for messages. */
  name?: string;
}

/** Reads E(k) from a table in text. */
export function readSpectrum(
  source: TableSource,
  options: ReadSpectrumOptions = {},
): { wavenumber: number[]; energy: number[] } {
  const { column, wavenumberColumn, name = "spectrum table" } = options;
  const table = parseTable(source, name);
  const numeric = numericColumns(table);
  const k =
    wavenumberColumn === undefined
      ? (recognise(table, /^(?:k|κ|kappa|wavenumber)$/, "the wavenumber") ??
        recognise(
          table,
          /^(?:k|κ|kappa|wavenumbers?)[xyz123]?(?:,?(?:1\/[cm]?m|\/?[cm]?m\^?-1))?$/,
          "the wavenumber",
        ) ??
        firstColumn(table, [], "the wavenumber", "wavenumberColumn (--wavenumber-column)"))
      : choose(table, wavenumberColumn, "wavenumberColumn");
  const e =
    column === undefined
      ? (recognise(table, /^(?:e|energy)(?:\(?[kκ]\)?)?$/, "the energy") ?? numeric.find((i) => i > k) ?? numeric[0])
      : choose(table, column, "column");
  if (e === k)
    throw tableError(name, undefined, `expected different columns for wavenumber and energy; got ${k + 1} for both.`);

  // A series that is shorter than its neighbours is padded with empty cells, or with rows of zeros.
  const { rows } = table;
  const others = numeric.length > 2;
  while (others && rows.length > 2 && !rows[rows.length - 1].cells[e]) rows.pop();
  while (others && rows.length > 2 && !rows[0].cells[e]) rows.shift();
  const wavenumber = valuesOf(table, k, scaleOf(options.wavenumberScale, "wavenumberScale"), "the wavenumber");
  const energy = valuesOf(table, e, scaleOf(options.energyScale, "energyScale"), "the energy");
  while (wavenumber.at(-1) === 0 && energy.at(-1) === 0) {
    wavenumber.pop();
    energy.pop();
  }
  wavenumber.forEach((value, i) => {
    const { line, cells } = rows[i];
    if (value < 0) throw tableError(name, line, `expected a wavenumber of 0 or more; got ${cells[k]}.`);
    if (i > 0 && value <= wavenumber[i - 1])
      throw tableError(name, line, `expected ascending wavenumbers; got ${cells[k]} after ${rows[i - 1].cells[k]}.`);
    if (energy[i] < 0) throw tableError(name, line, `expected an energy of 0 or more; got ${cells[e]}.`);
  });
  if (energy.length < 2) throw tableError(name, undefined, `expected two or more rows of data; got ${energy.length}.`);
  if (!energy.some((value) => value > 0))
    throw tableError(name, undefined, `expected some energy in column ${e + 1}; got only zeros.`);
  return { wavenumber, energy };
}
