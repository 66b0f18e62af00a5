// CSV files of numbers that grow by a few rows at a time.
import { closeSync, openSync, readSync } from "node:fs";
import { csvRow } from "../../io/index.js";
import type { OutputFolder } from "../output-folder.js";

export function addRows(folder: OutputFolder, name: string, frame: number, headings: string[], rows: number[][]): void {
  if (frame === 0) folder.write(name, csvRow(headings));
  folder.append(name, rows.map((row) => csvRow(row)).join(""));
}

/** The columns, with only the rows that `keep` accepts, read in pieces since a long run's file may be huge. */
export function readColumns(
  folder: OutputFolder,
  name: string,
  keep: (row: number, line: string) => boolean,
): Map<string, number[]> {
  return folder.attempt(name, "read the file", (path) => {
    const descriptor = openSync(path, "r");
    const buffer = Buffer.alloc(1 << 16);
    let columns: [string, number[]][] | undefined;
    let rest = "";
    let row = 0;
    try {
      for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
        const lines = (rest + buffer.toString("latin1", 0, length)).split("\n");
        rest = lines.pop() ?? "";
        for (const line of lines) {
          if (columns === undefined) columns = line.split(",").map((heading) => [heading, []]);
          else if (keep(row++, line))
            for (const [i, cell] of line.split(",").entries()) columns[i]?.[1].push(Number(cell));
        }
      }
    } finally {
      closeSync(descriptor);
    }
    return new Map(columns);
  });
}

/** Accepts about `most` of `count` items, evenly spaced, the first and last among them. */
export function thinned(count: number, most: number): (index: number) => boolean {
  const stride = Math.max(1, Math.ceil((count - 1) / (most - 1)));
  return (index) => index % stride === 0 || index === count - 1;
}
