import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, parse as parsePath } from "node:path";
import { parse, TomlError } from "smol-toml";
import { WhorlError } from "../runtime/error.js";
import { suggest } from "../runtime/suggest.js";
import { exampleNames, examplePath } from "./examples.js";
import { fileError } from "./failure.js";
import { keyLines } from "./key-lines.js";

export type Table = Record<string, unknown>;

export interface CaseFile {
  /** The file's name without folder or extension. */
  name: string;
  /** What messages call the file. */
  label: string;
  /** Not yet validated. */
  content: Table;
  lines: Map<string, number>;
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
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
  const nearest = existsSync(`${argument}.toml`)
    ? ` Did you mean "${argument}.toml"?`
    : suggest(parsePath(argument).name, names);
  const advice = nearest || ` The examples are ${names.join(", ")}.`;
  throw new WhorlError("FILE", `There is no case file or example "${argument}".${advice}`);
}

function readText(path: string): string {
  try {
    // Unlike readFileSync, the decoder drops a byte-order mark.
    return new TextDecoder().decode(readFileSync(path));
  } catch (cause) {
    throw fileError(path, "read the case", cause);
  }
}

function parseToml(text: string, label: string): Table {
  try {
    return parse(text);
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const reason = cause.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const unquoted = /^[^#"']*=[^#"']*[a-z*/^][^#"']*(#|$)/i.test(text.split("\n")[cause.line - 1] ?? "");
    const advice = unquoted ? ' Names and expressions need quotes, as in "1/Re".' : "";
    const message = `${label}:${cause.line}: not valid TOML: ${reason}.${advice}\n${cause.codeblock.trimEnd()}`;
    throw new WhorlError("INVALID_CASE", message, { cause });
  }
}

/** Reads the file at a path or, where there is none, the example of that name. */
export function readCaseFile(argument: string): CaseFile {
  const { path, label } = locate(argument);
  const text = readText(path);
  return { name: parsePath(path).name, label, content: parseToml(text, label), lines: keyLines(text) };
}

/** `file:line` of a dotted key, or of the nearest table around it that the file has. */
export function placeInFile({ label, lines }: CaseFile, key: string): string {
  for (const path = key.split(/[.[]/); path.length > 0; path.pop()) {
    const line = lines.get(path.join("."));
    if (line !== undefined) return `${label}:${line}`;
  }
  return label;
}
