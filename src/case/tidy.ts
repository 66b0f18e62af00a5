// Respells what word processors and other languages leave in a case file. Lines keep their numbers.
import { WhorlError } from "../runtime/error.js";

export type Format = "TOML" | "JSON";

export const MAX_FILE_NESTING = 32;

// Closing marks are optional, so that an unclosed string is scanned once and not from each of its quotes.
const STRING = /"""(?:\\[\s\S]|[^\\])*?(?:"{3,5}|\\?$)|'''[\s\S]*?(?:'{3,5}|$)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?/;
const CURLY = /[“”„][^“”"\n]*[“”"]?|[‘’][^‘’'\n]*[‘’']?/;
const COMMENT: Record<Format, RegExp> = { TOML: /#[^\n]*/, JSON: /\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/ };
const WORD = /[\w.+−–-]+/;
/** No leading zeros: `[0,001]` must stay an error. */
const NUMBER = /^[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/;

/** A number in any accepted spelling, respelt so that both TOML and JSON read it. */
export function standardNumber(word: string): string | undefined {
  const plain = word.replace(/[−–]/g, "-").replace(/[dDE]/, "e");
  if (!NUMBER.test(plain)) return undefined;
  return plain
    .replace(/^\+/, "")
    .replace(/^(-?)\./, "$10.")
    .replace(/\.(?!\d)/, ".0");
}

export function tooDeep(place: string): WhorlError {
  return new WhorlError("INVALID_CASE", `${place}: expected at most ${MAX_FILE_NESTING} levels of tables and lists.`);
}

export function tidy(text: string, format: Format, label: string): string {
  const groups = [COMMENT[format], STRING, CURLY, WORD].map(({ source }) => `(${source})`);
  const token = new RegExp(`${groups.join("|")}|[[\\]{}]|[^\\S\\n]|\\u200b`, "g");
  let depth = 0;
  return text.replace(token, (found, comment, string, curly, word, index: number) => {
    if (comment) return found.replace(/[^\n]+/g, "");
    // Autocorrection may curl only the closing quote.
    if (string) return /^"[^"]*”\s*,?$/.test(found) ? found.replace("”", '"') : found;
    if (curly) {
      const quote = format === "TOML" && /^[‘’]/.test(found) ? "'" : '"';
      return quote + found.slice(1).replace(/[“”"‘’']$/, quote);
    }
    if (word) return /^(true|false)$/i.test(found) ? found.toLowerCase() : (standardNumber(found) ?? found);
    if (found === "]" || found === "}") depth = Math.max(depth - 1, 0);
    else if (found !== "[" && found !== "{") return " ";
    else if (++depth > MAX_FILE_NESTING) throw tooDeep(`${label}:${text.slice(0, index).split("\n").length}`);
    return found;
  });
}
