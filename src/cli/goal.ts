import { evaluateConstant, type ResolvedCase } from "../case/resolve.js";
import type { Constant } from "../case/types.js";
import type { RunOptions } from "../flows/types.js";
import { WhorlError } from "../runtime/error.js";
import { suggest } from "../runtime/suggest.js";
import { isTable } from "./case-file.js";

/** When a run ends. */
export type Goal = Pick<RunOptions, "until" | "steady">;

const KEYS = ["until", "steady"] as const;

/** Validates and evaluates the `[run]` table of a case file. */
export function resolveGoal(table: unknown, parameters: ResolvedCase["parameters"]): Goal {
  if (!isTable(table) || Object.keys(table).length === 0) {
    const message = "expected a [run] table that says when to stop, such as until = 10 or steady = 1e-6.";
    throw new WhorlError("INVALID_CASE", message, { key: "run" });
  }
  const goal: Goal = {};
  for (const [given, value] of Object.entries(table)) {
    const key = `run.${given}`;
    const name = KEYS.find((known) => known === given);
    if (name === undefined) {
      const advice = suggest(given, KEYS) || ' Expected "until" or "steady".';
      throw new WhorlError("INVALID_CASE", `unknown key.${advice}`, { key });
    }
    const number = evaluateConstant(value as Constant, key, parameters);
    if (name === "until" ? number < 0 : number <= 0) {
      const expected = name === "until" ? "a time of 0 or more" : "a positive number";
      throw new WhorlError("INVALID_CASE", `expected ${expected}; got ${number}.`, { key });
    }
    goal[name] = number;
  }
  return goal;
}
