import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { basename, parse as parsePath } from "node:path";
import { MAX_FILE_SIZE } from "../case/decode.js";
import { readDocument } from "../case/document.js";
import type { Table } from "../case/schema.js";
import { WhorlError } from "../runtime/error.js";
import { suggest } from "../runtime/suggest.js";
import { exampleNames, examplePath } from "./examples.js";
import { fileError } from "./failure.js";

export { placeInFile } from "../case/document.js";
export { isTable, type Table } from "../case/schema.js";

export interface CaseFile {
  /** The file's name without folder or extension. */
  name: string;
  /** Where it was read from. */
  path: string;
  /** What messages call the file. */
  label: string;
  /** Not yet validated. */
  content: Table;
  lines: Map<string, number>;
}

function locate(argument: string): { path: string; label: string } {
  const exists = existsSync(argument);
  const example = examplePath(argument);
  // A folder of results may well have the example's name.
  if (example !== undefined && (!exists || statSync(argument).isDirectory())) {
    return { path: example, label: basename(example) };
  }
  if (exists) return { path: argument, label: argument };
  const names = exampleNames();
  const completed = [`${argument}.toml`, `${argument}.json`].find((path) => existsSync(path));
  const nearest = completed ? ` Did you mean "${completed}"?` : suggest(parsePath(argument).name, names);
  const advice = nearest || ` The examples are ${names.join(", ")}.`;
  throw new WhorlError("FILE", `There is no case file or example "${argument}".${advice}`);
}

/** Stops just past the size limit, since a pipe has no size to ask for. */
function readBytes(path: string): Uint8Array {
  const bytes = new Uint8Array(MAX_FILE_SIZE + 1);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let length = 0; ; ) {
      const count = readSync(descriptor, bytes, length, bytes.length - length, null);
      length += count;
      if (count === 0 || length === bytes.length) return bytes.subarray(0, length);
    }
  } catch (cause) {
    throw fileError(path, "read the case", cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads the file at a path or, where there is none, the example of that name. */
export function readCaseFile(argument: string): CaseFile {
  const { path, label } = locate(argument);
  return { name: parsePath(path).name, path, label, ...readDocument(readBytes(path), label) };
}
