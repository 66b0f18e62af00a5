import { describeValue } from "../runtime/describe.js";
import { WhorlError } from "../runtime/error.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  /** In its standard spelling: `^` for `**`, `pi` for `π`, `1e-3` for `1D-3`. */
  readonly text: string;
  /** Where it starts in the expression. */
  readonly index: number;
}

export const MAX_EXPRESSION_LENGTH = 20_000;

const NAME = /[\p{L}_][\p{L}\d_]*/u;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+−–]?\d+)?/u;
const SYMBOL = /\*\*|<=|>=|[-+*/^(),<>−–×·⋅≤≥]/u;
const TOKEN = new RegExp(`(${NUMBER.source})|(${NAME.source})|(${SYMBOL.source})|\\S`, "gu");

/** What other languages, and text pasted from a paper, have in place of ours. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["**", "^"],
  ["−", "-"],
  ["–", "-"],
  ["×", "*"],
  ["·", "*"],
  ["⋅", "*"],
  ["≤", "<="],
  ["≥", ">="],
  ["π", "pi"],
]);

const HINTS: readonly (readonly [characters: string, hint: string])[] = [
  ["[]{}", " Use round brackets."],
  ["²³", " Write a power as x^2."],
  ["=!", " The comparisons are <, <=, > and >=."],
  ["?&|", " A comparison is 1 or 0, so multiply by it: (x < 1) * y."],
  [".", " Names have no prefix: write sin(x) and pi."],
];

/** Whether an expression would read `text` as exactly this name. */
export function isName(text: string): boolean {
  return NAME.exec(text)?.[0] === text && !SPELLINGS.has(text);
}

export function expressionError(key: string, source: string, problem: string, hint = ""): WhorlError {
  return new WhorlError("INVALID_EXPRESSION", `${problem} in ${describeValue(source)}.${hint}`, { key });
}

/** The tokens of an expression, closed by one of kind `end`. */
export function tokenize(source: string, key: string): Token[] {
  if (source.length > MAX_EXPRESSION_LENGTH) {
    const message = `expected an expression of at most ${MAX_EXPRESSION_LENGTH} characters; got ${source.length}.`;
    throw new WhorlError("INVALID_EXPRESSION", message, { key });
  }
  const tokens: Token[] = [];
  for (const { 0: text, 1: number, 2: name, 3: symbol, index } of source.matchAll(TOKEN)) {
    if (number) {
      tokens.push({ kind: "number", text: text.replace(/[dD]/, "e").replace(/[−–]/, "-"), index });
    } else if (name || symbol) {
      tokens.push({ kind: name ? "name" : "symbol", text: SPELLINGS.get(text) ?? text, index });
    } else {
      const hint = HINTS.find(([characters]) => characters.includes(text))?.[1];
      throw expressionError(key, source, `unexpected ${describeValue(text)} at character ${index + 1}`, hint);
    }
  }
  tokens.push({ kind: "end", text: "", index: source.length });
  return tokens;
}
