// The TOML and JSON readers. Both take tidied text, and give the line of each key.
import { parse, TomlError } from "smol-toml";
import { describeValue } from "../runtime/describe.js";
import { WhorlError } from "../runtime/error.js";
import { keyLines } from "./key-lines.js";
import { isTable, type Table } from "./schema.js";
import { type Format, MAX_FILE_NESTING, tooDeep } from "./tidy.js";

export interface Document {
  // Spelt out, because naming Table would make the public declarations import the validation library.
  content: Record<string, unknown>;
  /** By dotted key. */
  lines: Map<string, number>;
}

const EXCERPT = 160;

/** The likely cause of a syntax error, judged from the values on its line. */
function advise(line: string): string {
  const bare = line.replace(/"[^"]*"|'[^']*'/g, '""');
  const value = bare.replace(/^[^=:]*[=:]?/, "").replace(/\b(true|false|null)\b|(?<=\d)e[-+]?\d+/g, "");
  if (/\d,\d/.test(value.replace(/\[[^\]]*\]?/g, "")) || /\d,0\d/.test(value)) {
    return " A comma inside a number is ambiguous. Write decimals with a point, and no thousands separators.";
  }
  if (/\d\s+\d|\d['’]\d/.test(value)) return " A number has no spaces or thousands separators.";
  const values = value.replace(/[\w-]+\s*=/g, "");
  if (/(?<![\p{L}\d])\d+[\p{L}(]/u.test(values)) {
    return ' A number runs into a name. To multiply, write * and use quotes, as in "2*x". Numbers have no units.';
  }
  return /[\p{L}*/^]/u.test(values) ? ' Names and expressions need quotes, as in "1/Re".' : "";
}

function syntaxError(format: Format, text: string, label: string, line: number, reason: string): WhorlError {
  const excerpt = (text.split("\n")[line - 1] ?? "").trim().slice(0, EXCERPT);
  const shown = excerpt === "" ? "" : `\n  ${excerpt.replace(/\p{Cc}/gu, "?")}`;
  return new WhorlError("INVALID_CASE", `${label}:${line}: not valid ${format}: ${reason}.${advise(excerpt)}${shown}`);
}

/** Dotted keys nest without brackets, so `tidy` does not see their depth. */
function nestsWithin(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  return levels > 0 && Object.values(value).every((inner) => nestsWithin(inner, levels - 1));
}

export function readToml(text: string, label: string): Document {
  let content: Table;
  try {
    content = parse(text);
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const reason = cause.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw syntaxError("TOML", text, label, cause.line, reason);
  }
  if (!nestsWithin(content, MAX_FILE_NESTING)) throw tooDeep(label);
  return { content, lines: keyLines(text) };
}

/** `JSON.parse` keeps no positions, and lets the last of two equal keys win in silence. Trailing commas pass. */
export function readJson(text: string, label: string): Document {
  const tokens = text.matchAll(/"(?:\\.|[^"\\\n])*"?|[\w.+-]+|\n|\S/g);
  const lines = new Map<string, number>();
  let [token, line] = ["", 1];

  const advance = (): void => {
    for (token = tokens.next().value?.[0] ?? ""; token === "\n"; line++) token = tokens.next().value?.[0] ?? "";
  };
  const accept = (symbol: string): boolean => {
    const found = token === symbol;
    if (found) advance();
    return found;
  };
  const expected = (what: string): WhorlError =>
    syntaxError("JSON", text, label, line, `expected ${what} but found ${token ? describeValue(token) : "the end"}`);
  const scalar = (): unknown => {
    try {
      const parsed: unknown = JSON.parse(token);
      advance();
      return parsed;
    } catch {
      throw expected("a value");
    }
  };
  const sequence = (close: string, item: () => void): void => {
    while (!accept(close)) {
      item();
      if (!accept(",") && token !== close) throw expected(`"," or "${close}"`);
    }
  };
  const value = (prefix: string, depth: number): unknown => {
    if (depth > MAX_FILE_NESTING) throw tooDeep(`${label}:${line}`);
    if (accept("[")) {
      const items: unknown[] = [];
      sequence("]", () => items.push(value(prefix, depth + 1)));
      return items;
    }
    if (!accept("{")) return scalar();
    const entries = new Map<string, unknown>();
    sequence("}", () => {
      if (!token.startsWith('"')) throw expected("a key in double quotes");
      const keyLine = line;
      const key = scalar() as string;
      if (entries.has(key)) throw syntaxError("JSON", text, label, keyLine, `${describeValue(key)} is given twice`);
      if (key.length + prefix.length <= EXCERPT && !lines.has(prefix + key)) lines.set(prefix + key, keyLine);
      if (!accept(":")) throw expected('":"');
      entries.set(key, value(`${prefix}${key}.`, depth + 1));
    });
    return Object.fromEntries(entries);
  };

  advance();
  const content = value("", 0);
  if (token !== "") throw expected("the end");
  if (!isTable(content)) throw syntaxError("JSON", text, label, 1, "expected an object of keys");
  return { content, lines };
}
