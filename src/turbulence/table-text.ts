import { decodeText } from "../case/decode.js";
import { WhorlError } from "../runtime/error.js";

export type TableSource = string | Uint8Array | ArrayBuffer;

/** A row of cells, numbered by its line in the file. */
export interface Row {
  line: number;
  cells: string[];
}

/** The data rows, and every line above them that could name the columns, nearest first. */
export interface Table {
  name: string;
  width: number;
  headers: string[][];
  /** A line above has one name too few, as when row numbers have no heading. */
  shortHeader: boolean;
  rows: Row[];
}

const NUMBER = /^([+-]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+))(?:[edq]([+-]?\d+)|([+-]\d{3}))?$/i;
/** A spreadsheet's error, such as #DIV/0!, is a cell and not a comment. */
const COMMENT = /^\s*"?(?:#(?!N\/A|NAME\?|[A-Z/0]+!)|%|!|\/\/)+/;
const DAMAGED = /^(?:$|[-+.\d#?<>~≈]|nan$|inf|n\/?a$|null$)|\s[-+]?\d[\d.,]*$/i;
const YEAR = /(?<![\d.])(?:1[89]|20)\d\d(?!\d|\.\d)/;
const SEPARATORS = [";", "\t", ",", "|", " "];

export function tableError(name: string, line: number | undefined, message: string): WhorlError {
  return new WhorlError("INVALID_ARGUMENT", `${name}${line === undefined ? "" : `, row ${line}`}: ${message}`);
}

/** NaN unless the cell is a number. Fortran writes 1.5D-3, and drops the letter in 1.5-103. */
export function numberOf(cell: string | undefined): number {
  const match = NUMBER.exec(cell ?? "");
  if (!match || (match[3] && !match[1].includes("."))) return Number.NaN;
  return Number(`${match[1].replace(",", ".")}e${match[2] ?? match[3] ?? 0}`);
}

const isNumber = (cell: string | undefined): boolean => !Number.isNaN(numberOf(cell));
const numbersIn = (cells: string[]): number => cells.filter(isNumber).length;
const unquote = (cell: string): string =>
  cell
    .trim()
    .replace(/^(["'])(.*)\1$/, "$2")
    .replaceAll('""', '"')
    .trim();

/** Drops thousands separators where a decimal mark leaves no doubt about them. */
function ungroup(cell: string): string {
  const match = /^[+-]?[1-9]\d{0,2}([,.'\u00a0\u202f])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+$/.exec(cell);
  return match ? cell.replaceAll(match[1], "") : cell;
}

function split(text: string, separator: string): string[] {
  if (separator === " ") return (text.match(/"[^"]*"|\S+/g) ?? []).map(unquote);
  const cells = [""];
  let quoted = false;
  for (const character of text) {
    if (character === '"') quoted = !quoted;
    if (character === separator && !quoted) cells.push("");
    else cells[cells.length - 1] += character;
  }
  while (cells.length > 0 && unquote(cells[cells.length - 1]) === "") cells.pop();
  return cells.map(unquote).map(ungroup);
}

/** The separator that turns most lines into numbers. */
function separatorOf(lines: string[]): string {
  const scores = SEPARATORS.map((separator) =>
    lines.reduce((sum, text) => {
      const cells = split(text, separator).filter(Boolean);
      const count = numbersIn(cells);
      return sum + (count < 2 ? 0 : count === cells.length ? 2 : 1);
    }, 0),
  );
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** The ways to read a line as names: between blanks, a name may hold a space or be followed by its unit. */
function namings(line: string, separator: string): string[][] {
  const text = line.replace(COMMENT, "").replace(/^\s*variables\s*=/i, "");
  const words = (text.match(/"[^"]*"|[^\s,;]+(?:\s+(?:\([^)]*\)|\[[^\]]*\]))*/g) ?? []).map(unquote);
  if (separator !== " ") return [split(text, separator), ...(COMMENT.test(line) ? [words] : [])];
  return [
    words,
    split(text, " "),
    text
      .trim()
      .split(/\s{2,}|\t/)
      .map(unquote),
  ];
}

/** Refuses a comma or point that may group thousands. */
function checkDecimalMark(name: string, rows: Row[]): void {
  const all = rows.flatMap(({ line, cells }) => cells.filter(isNumber).map((cell) => ({ line, cell })));
  const commas = all.filter(({ cell }) => cell.includes(","));
  if (commas.length === 0) return;
  const point = all.find(({ cell }) => cell.includes("."));
  const { line, cell } = commas[0];
  const fix = "Write one decimal mark throughout, and no thousands separator.";
  if (point)
    throw tableError(name, line, `"${cell}" has a comma, but "${point.cell}" in row ${point.line} has a point. ${fix}`);
  if (commas.every((each) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(each.cell)))
    throw tableError(
      name,
      line,
      `the comma in "${cell}" may mark decimals or thousands. Use a decimal point, and no thousands separator.`,
    );
}

function decode(source: TableSource, name: string): string {
  try {
    return decodeText(source, name);
  } catch (cause) {
    if (!(cause instanceof WhorlError) || cause.code !== "INVALID_CASE") throw cause;
    throw new WhorlError("INVALID_ARGUMENT", cause.message.replace("a case file", "a table"), { cause });
  }
}

const wordsIn = (cells: string[]): number => cells.join(" ").match(/\p{L}{2,}/gu)?.length ?? 0;

/** A title that starts with a year, unless the year could open the series that `next` continues. */
function isDatedTitle(cells: string[], typical: string[], next: string[] = []): boolean {
  if (cells[0].search(YEAR) !== 0 || wordsIn(cells.filter((cell) => !DAMAGED.test(cell))) <= wordsIn(typical))
    return false;
  return cells.length !== typical.length || (numbersIn(cells) < 2 && !(numberOf(next[0]) > numberOf(cells[0])));
}

/** A note below the table: a label with a colon, or words that have a year or do not fit the columns. */
function isFootnote(cells: string[], typical: string[]): boolean {
  if (isNumber(cells[0]) || wordsIn(cells) <= wordsIn(typical)) return false;
  if (/^[\p{L} ]+:/u.test(cells[0]) && isNumber(typical[0])) return true;
  return wordsIn(cells) > wordsIn(typical) + 1 && (cells.length !== typical.length || YEAR.test(cells.join(" ")));
}

/** Finds the block of numbers in a text file, between its titles and its footnotes. */
export function parseTable(source: TableSource, name: string): Table {
  const lines = decode(source, name)
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u2212\u2013]/g, "-")
    .split("\n");
  const bare = lines.map((text) => (COMMENT.test(text) ? "" : text.replace(/\s(?:#|!|\/\/).*/, "")));
  const separator = separatorOf(bare);
  const filled = bare
    .map((text, i) => ({ line: i + 1, cells: split(text, separator) }))
    .filter(({ cells }) => cells.some((cell) => /[^-=_\s]/.test(cell)));
  const numeric = filled.filter(({ cells }) => numbersIn(cells) >= 2);
  if (numeric.length === 0) throw tableError(name, undefined, "expected rows of two or more numbers; found none.");

  // A damaged row at either end of the block counts as data, so that it is refused rather than skipped.
  const wordless = numeric.filter(({ cells }) => wordsIn(cells) === 0);
  const usual = 2 * wordless.length >= numeric.length ? wordless : numeric;
  const typical = [...usual].sort((a, b) => a.cells.length - b.cells.length)[usual.length >> 1].cells;
  const key = typical.findIndex(isNumber);
  const isData = ({ cells }: Row): boolean =>
    isNumber(cells[key]) || (numbersIn(cells) > 0 && DAMAGED.test(cells[key] ?? ""));
  const isTitle = (i: number): boolean => isDatedTitle(filled[i].cells, typical, filled[i + 1]?.cells);
  // Numbers beside an empty corner are headings, unless the columns already have some.
  const isStations = (i: number): boolean => {
    const { cells } = filled[i];
    const headed = filled.slice(0, i).some((row) => row.cells.length >= cells.length);
    return !headed && cells[0] === "" && cells.length > 2 && numbersIn(cells) === cells.length - 1;
  };
  let first = filled.findIndex(({ cells }, i) => isNumber(cells[key]) && numbersIn(cells) >= 2 && !isTitle(i));
  while (first > 0 && isData(filled[first - 1]) && !isTitle(first - 1) && !isStations(first - 1)) first--;
  let last = filled.length - 1;
  const isBelow = (row: Row): boolean =>
    isFootnote(row.cells, typical) || (!isData(row) && numbersIn(row.cells) < numbersIn(typical) - 1);
  while (last > first && isBelow(filled[last])) last--;
  // A lone number is a count of rows only if it is right.
  if (filled[first].cells.length === 1 && filled[first].cells[0] === `${last - first}`) first++;
  const heading = filled[first - 1]?.cells.join("\n");
  const rows = filled.slice(first, last + 1).filter(({ cells }) => cells.join("\n") !== heading);

  const above = lines
    .slice(0, rows[0].line - 1)
    .reverse()
    .flatMap((text) => namings(text, separator));
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const headers = above.filter((cells) => cells.length === width || (separator !== " " && cells.length > width));
  // Between blanks a missing cell shifts its neighbours, and between commas so does a decimal comma.
  if (separator === " " || (separator === "," && headers.length === 0)) {
    const odd = rows.find(({ cells }) => cells.length !== typical.length);
    if (odd)
      throw tableError(name, odd.line, `expected ${typical.length} cells, as in other rows; got ${odd.cells.length}.`);
  }
  const named = filled[first - 1]?.cells.length ?? 0;
  if (
    separator === "," &&
    headers.length === 0 &&
    named > 1 &&
    named < width &&
    !rows.some(({ cells }) => cells.join().includes("."))
  )
    throw tableError(
      name,
      rows[0].line,
      `expected ${named} cells, as in the header; got ${width}. With decimal commas, separate cells by semicolons.`,
    );
  checkDecimalMark(name, rows);
  const shortHeader = above.some((cells) => cells.length === width - 1);
  return { name, width, headers, shortHeader, rows };
}
