import { describeValue, listAlternatives } from "../runtime/describe.js";
import { Binary, Unary } from "../runtime/elementary-operations.js";
import { WhorlError } from "../runtime/error.js";
import { binaryFunctions, unaryFunctions } from "../runtime/js/elementwise.js";
import { suggest } from "../runtime/suggest.js";
import { checkField, isField } from "./field.js";
import { parseExpression, type Term } from "./parse.js";
import { expressionError } from "./tokens.js";
import type { Constant, Field, Varying } from "./types.js";

/** A checked value of a case that may vary in space and time. `bindQuantity` evaluates it. */
export interface Quantity {
  readonly key: string;
  /** Its value, if it varies with nothing. */
  readonly constant: number | undefined;
  /** Always true for a function, which cannot be inspected. */
  readonly variesInTime: boolean;
  /** As the user gave it. */
  readonly source: Varying<string>;
  /** With parameters put in and constants folded, so that only coordinates and t remain. Empty for a function. */
  readonly terms: readonly Term[];
}

/** The names that an expression may use, beside pi, e and the functions. */
export interface Scope {
  readonly parameters: Readonly<Record<string, number>>;
  /** Coordinates and t, or none where a constant is needed. */
  readonly variables: readonly string[];
}

const MATHEMATICAL_CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E };
const ANY_GEOMETRY_VARIABLES: readonly string[] = ["x", "y", "z", "r", "theta", "t"];

/**
 * The name in scope that `written` stands for: itself, or the only one that differs just in letter case.
 * Single letters other than X, Y and Z keep their case, since T is seldom t, nor H h.
 */
export function nameInScope(written: string, { parameters, variables }: Scope): string {
  const isExact = Object.hasOwn(parameters, written) || Object.hasOwn(MATHEMATICAL_CONSTANTS, written);
  if (isExact || ANY_GEOMETRY_VARIABLES.includes(written) || /^[^XYZ]$/u.test(written)) return written;
  const names = [...variables, ...Object.keys(parameters), ...Object.keys(MATHEMATICAL_CONSTANTS)];
  const matches = names.filter((name) => name.toLowerCase() === written.toLowerCase());
  return matches.length === 1 ? matches[0] : written;
}

function lookUp(written: string, source: string, key: string, scope: Scope): Term {
  const { parameters, variables } = scope;
  const name = nameInScope(written, scope);
  if (variables.includes(name)) return { kind: "name", name };
  const owner = [parameters, MATHEMATICAL_CONSTANTS].find((constants) => Object.hasOwn(constants, name));
  if (owner !== undefined) return { kind: "number", value: owner[name] };
  if (variables.length === 0 && ANY_GEOMETRY_VARIABLES.includes(name)) {
    throw expressionError(key, source, `expected a constant but found "${name}"`, " This key cannot vary.");
  }
  const builtIn = [...variables, ...Object.keys(MATHEMATICAL_CONSTANTS)];
  const hint =
    suggest(name, [...Object.keys(parameters), ...builtIn]) ||
    ` Expected ${listAlternatives([...builtIn, "a parameter"])}.`;
  throw expressionError(key, source, `unknown name ${describeValue(name)}`, hint);
}

/** Appends a term, or its result if its operands are numbers. */
function pushFolded(terms: Term[], term: Term): void {
  const [last, beforeLast] = [terms.at(-1), terms.at(-2)];
  if (term.kind === "unary" && last?.kind === "number") {
    terms.splice(-1, 1, { kind: "number", value: unaryFunctions[term.operation](last.value) });
  } else if (term.kind === "binary" && last?.kind === "number" && beforeLast?.kind === "number") {
    terms.splice(-2, 2, { kind: "number", value: binaryFunctions[term.operation](beforeLast.value, last.value) });
  } else if (term.kind === "binary" && term.operation === Binary.Power && last?.kind === "number" && last.value === 2) {
    terms.splice(-1, 1, { kind: "unary", operation: Unary.Square });
  } else {
    terms.push(term);
  }
}

function compile(source: Constant, key: string, scope: Scope): Term[] {
  if (typeof source === "number") return [{ kind: "number", value: source }];
  const terms: Term[] = [];
  for (const term of parseExpression(source, key)) {
    pushFolded(terms, term.kind === "name" ? lookUp(term.name, source, key, scope) : term);
  }
  return terms;
}

export function createQuantity(source: Varying<string>, key: string, scope: Scope): Quantity {
  if (typeof source === "function") return { key, constant: undefined, variesInTime: true, source, terms: [] };
  const terms = compile(source, key, scope);
  const constant = terms.length === 1 && terms[0].kind === "number" ? terms[0].value : undefined;
  if (constant !== undefined && !Number.isFinite(constant)) {
    const origin = typeof source === "string" ? ` from ${describeValue(source)}` : "";
    throw new WhorlError("NOT_FINITE", `expected a finite number; got ${constant}${origin}.`, { key });
  }
  const variesInTime = terms.some((term) => term.kind === "name" && term.name === "t");
  return { key, constant, variesInTime, source, terms };
}

/** The finite value of a number, or of an expression in the parameters. */
export function evaluateConstant(value: unknown, key: string, parameters: Record<string, number>): number {
  if (typeof value !== "number" && typeof value !== "string") {
    throw new WhorlError("INVALID_CASE", `expected a number or an expression; got ${describeValue(value)}.`, { key });
  }
  // With no variables in scope, every expression folds to one number.
  return createQuantity(value, key, { parameters, variables: [] }).constant as number;
}

/** An initial value may also be a field from another run. */
export type InitialQuantity = Quantity | { readonly key: string; readonly field: Field };

export function createInitialQuantity(source: Varying<string> | Field, key: string, scope: Scope): InitialQuantity {
  if (!isField(source)) return createQuantity(source, key, scope);
  checkField(
    key,
    source,
    scope.variables.filter((name) => name !== "t"),
  );
  return { key, field: source };
}
