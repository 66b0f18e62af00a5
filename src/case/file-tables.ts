// The tables that a case file has beside the case.
import * as v from "valibot";
import { constant, table } from "./schema.js";

export const runTable = table({ until: v.optional(constant), steady: v.optional(constant) });

/** Its keys are checked by whatever writes the output. */
export const outputTable = v.record(v.string(), v.unknown(), "expected a table.");
