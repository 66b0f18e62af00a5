import { readFileSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Field } from "../case/types.js";
import { restoreFlow } from "../index.js";
import { readNetcdf } from "../io/index.js";
import { describeValue } from "../runtime/describe.js";
import { WhorlError } from "../runtime/error.js";
import type { Backend } from "../runtime/heap.js";
import { isTable, type Table } from "./case-file.js";
import { fileError } from "./failure.js";
import { CHECKPOINT } from "./output/ledger.js";

const KEY = "initial.file";
const VELOCITY = ["u", "v", "w", "ur", "utheta", "uz"];
const STATE = [...VELOCITY, "vorticity", "temperature"];

async function savedFields(path: string, backend: Backend): Promise<Record<string, Field>> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(statSync(path).isDirectory() ? join(path, CHECKPOINT) : path);
  } catch (cause) {
    throw fileError(path, "read a saved field or run", cause);
  }
  if (bytes.toString("latin1", 0, 5) !== "WHORL") return readNetcdf(bytes).fields();
  using flow = await restoreFlow(bytes, { backend });
  return Object.fromEntries(
    flow.fieldNames.filter((name) => STATE.includes(name)).map((name) => [name, flow.field(name)]),
  );
}

/** The case with `initial.file`, relative to `base`, turned into fields. Values given beside it come first. */
export async function withInitialFile(input: Table, base: string, backend: Backend): Promise<Table> {
  if (!isTable(input.initial) || input.initial.file === undefined) return input;
  const { file, ...given } = input.initial;
  const refuse = (problem: string): WhorlError => new WhorlError("INVALID_CASE", problem, { key: KEY });
  if (typeof file !== "string" || file === "") throw refuse(`expected a path; got ${describeValue(file)}.`);
  const fields = await savedFields(isAbsolute(file) ? file : join(base, file), backend).catch((cause) => {
    throw cause instanceof WhorlError ? new WhorlError(cause.code, cause.message, { key: KEY, cause }) : cause;
  });

  const has = (name: string): boolean => Object.hasOwn(fields, name) || Object.hasOwn(given, name);
  const components = VELOCITY.filter(has);
  const axes = Object.values(fields)[0]?.dims.length ?? 2;
  let names: string[];
  if (given.vorticity !== undefined) names = [];
  else if (components.length >= Math.max(2, axes)) names = components;
  else if (has("vorticity")) names = ["vorticity"];
  else
    throw refuse(
      `expected each velocity component, or the vorticity; got ${Object.keys(fields).join(", ") || "no field"}.`,
    );
  if (input.temperature !== undefined && has("temperature")) names.push("temperature");
  return { ...input, initial: { ...Object.fromEntries(names.map((name) => [name, fields[name]])), ...given } };
}
