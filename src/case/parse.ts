import { describeValue } from "../runtime/describe.js";
import { Binary, Unary } from "../runtime/elementary-operations.js";
import type { WhorlError } from "../runtime/error.js";
import { suggest } from "../runtime/suggest.js";
import { expressionError, type Token, tokenize } from "./tokens.js";

/** One item of an expression in postfix order. A flat list needs no recursion, however long the sum. */
export type Term =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "unary"; readonly operation: Unary }
  | { readonly kind: "binary"; readonly operation: Binary };

export const MAX_NESTING = 100;

const UNARY_FUNCTIONS: ReadonlyMap<string, Unary> = new Map([
  ["sin", Unary.Sin],
  ["cos", Unary.Cos],
  ["tan", Unary.Tan],
  ["asin", Unary.Asin],
  ["acos", Unary.Acos],
  ["atan", Unary.Atan],
  ["sinh", Unary.Sinh],
  ["cosh", Unary.Cosh],
  ["tanh", Unary.Tanh],
  ["exp", Unary.Exp],
  ["log", Unary.Log],
  ["ln", Unary.Log],
  ["sqrt", Unary.Sqrt],
  ["erf", Unary.Erf],
  ["abs", Unary.Abs],
  ["sign", Unary.Sign],
  ["floor", Unary.Floor],
  ["ceil", Unary.Ceil],
  ["step", Unary.Step],
]);

const BINARY_FUNCTIONS: ReadonlyMap<string, Binary> = new Map([
  ["min", Binary.Min],
  ["max", Binary.Max],
  ["pow", Binary.Power],
  ["atan2", Binary.Atan2],
]);

export const FUNCTION_NAMES: readonly string[] = [...UNARY_FUNCTIONS.keys(), ...BINARY_FUNCTIONS.keys()];

const COMPARISONS: ReadonlyMap<string, Binary> = new Map([
  ["<", Binary.Less],
  ["<=", Binary.LessOrEqual],
  [">", Binary.Greater],
  [">=", Binary.GreaterOrEqual],
]);

/**
 * Recursive descent, with a method for each rule:
 *
 *     comparison = sum [("<" | "<=" | ">" | ">=") sum]
 *     sum        = product {("+" | "-") product}
 *     product    = signed {("*" | "/") signed}
 *     signed     = ("+" | "-") signed | atom ["^" signed]
 *     atom       = number | name | name "(" comparison {"," comparison} ")" | "(" comparison ")"
 */
class Parser {
  private readonly tokens: Token[];
  private readonly terms: Term[] = [];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly key: string,
  ) {
    this.tokens = tokenize(source, key);
  }

  parse(): Term[] {
    this.comparison();
    if (this.next.kind !== "end") throw this.afterValue("an operator");
    return this.terms;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  private combine(operation: Binary, rightOperand: "sum" | "product" | "signed"): void {
    this[rightOperand]();
    this.terms.push({ kind: "binary", operation });
  }

  private comparison(): void {
    this.sum();
    const operation = COMPARISONS.get(this.next.text);
    if (operation === undefined) return;
    this.position++;
    this.combine(operation, "sum");
    if (COMPARISONS.has(this.next.text)) throw this.error("chained comparison", " Write (a < x) * (x < b).");
  }

  private sum(): void {
    this.product();
    for (;;) {
      if (this.accept("+")) this.combine(Binary.Add, "product");
      else if (this.accept("-")) this.combine(Binary.Subtract, "product");
      else return;
    }
  }

  private product(): void {
    this.signed();
    for (;;) {
      if (this.accept("*")) this.combine(Binary.Multiply, "signed");
      else if (this.accept("/")) this.combine(Binary.Divide, "signed");
      else return;
    }
  }

  private signed(): void {
    if (this.depth++ > MAX_NESTING) throw this.error(`more than ${MAX_NESTING} levels of nesting`);
    if (this.accept("+")) {
      this.signed();
    } else if (this.accept("-")) {
      this.signed();
      this.terms.push({ kind: "unary", operation: Unary.Negate });
    } else {
      this.atom();
      if (this.accept("^")) this.combine(Binary.Power, "signed");
    }
    this.depth--;
  }

  private atom(): void {
    const { kind, text } = this.next;
    if (kind !== "number" && kind !== "name" && text !== "(") throw this.expected('a number, a name or "("');
    this.position++;
    if (kind === "number") {
      this.terms.push({ kind, value: Number(text) });
    } else if (kind === "symbol") {
      this.comparison();
      if (!this.accept(")")) throw this.afterValue('")"');
    } else if (this.accept("(")) {
      this.call(text);
    } else if (FUNCTION_NAMES.includes(text)) {
      throw this.error(`the function ${text} has no brackets`, ` Write ${text}(...).`);
    } else {
      this.terms.push({ kind: "name", name: text });
    }
  }

  private call(name: string): void {
    const unary = UNARY_FUNCTIONS.get(name.toLowerCase());
    const binary = BINARY_FUNCTIONS.get(name.toLowerCase());
    if (unary === undefined && binary === undefined) {
      const hint = suggest(name, FUNCTION_NAMES) || " To multiply, put * before the bracket.";
      throw this.error(`unknown function ${describeValue(name)}`, hint);
    }
    const start = this.next.index;
    let count = 0;
    do {
      this.comparison();
      if (++count > 1 && binary !== undefined) this.terms.push({ kind: "binary", operation: binary });
    } while (this.accept(","));
    if (!this.accept(")")) throw this.afterValue('")"');
    if (unary !== undefined) this.terms.push({ kind: "unary", operation: unary });

    // Three arguments to min or max would let max(x, 0,5) through, so every function takes a fixed number.
    if (count !== (unary === undefined ? 2 : 1)) {
      const hint = /\d,\d/.test(this.source.slice(start, this.next.index)) ? " Write decimals with a point." : "";
      throw this.error(`${name} takes ${unary === undefined ? "2 arguments" : "1 argument"} but has ${count}`, hint);
    }
  }

  /** The error for a token that cannot follow a complete value. */
  private afterValue(expectation: string): WhorlError {
    const [before, token, after] = this.tokens.slice(this.position - 1, this.position + 2);
    if (token.text === "," && before.kind === "number" && after.kind === "number") {
      return this.error("comma inside a number", " Write decimals with a point, and no thousands separators.");
    }
    if (token.kind === "number" && before.kind === "number") {
      return this.error("two numbers in a row", " A number has no spaces and at most one point.");
    }
    if (token.kind === "number" || token.kind === "name" || token.text === "(") {
      const pair = `${describeValue(before.text)} and ${describeValue(token.text)}`;
      return this.error(`no operator between ${pair}`, " To multiply, write *.");
    }
    return this.expected(expectation);
  }

  private expected(expectation: string): WhorlError {
    const { kind, text, index } = this.next;
    const found = kind === "end" ? "the end" : `${describeValue(text)} at character ${index + 1}`;
    return this.error(`expected ${expectation} but found ${found}`);
  }

  private error(problem: string, hint?: string): WhorlError {
    return expressionError(this.key, this.source, problem, hint);
  }
}

/** Checks the syntax and the functions. Other names are left for the caller to look up. */
export function parseExpression(source: string, key: string): Term[] {
  return new Parser(source, key).parse();
}
