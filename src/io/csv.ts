import { invalidArgument } from "../runtime/arguments.js";
import { utf8 } from "./bytes.js";

function cellText(cell: string | number): string {
  if (typeof cell === "number") return Object.is(cell, -0) ? "-0" : String(cell);
  if (typeof cell !== "string") throw invalidArgument("cells", "text or a number", cell);
  // A spreadsheet would run such text as a formula.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of CSV, with its line feed. Numbers have the fewest digits that read back to the same bits. */
export function csvRow(cells: readonly (string | number)[]): string {
  if (!Array.isArray(cells)) throw invalidArgument("cells", "a list", cells);
  return `${cells.map(cellText).join(",")}\n`;
}

/** A table in UTF-8, under a row of column names. */
export function writeCsv(columns: Readonly<Record<string, ArrayLike<number> | readonly string[]>>): Uint8Array {
  const entries = Object.entries(columns ?? {});
  if (entries.length === 0) throw invalidArgument("columns", "one column or more", columns);
  const length = entries[0][1]?.length;
  for (const [name, column] of entries) {
    if (typeof column !== "object" || column?.length === undefined)
      throw invalidArgument(`columns.${name}`, "a list", column);
    if (column.length !== length) throw invalidArgument(`columns.${name}`, `${length} values`, column.length);
  }
  const rows = Array.from({ length }, (_, i) => csvRow(entries.map(([, column]) => column[i])));
  return utf8(csvRow(Object.keys(columns)) + rows.join(""));
}
