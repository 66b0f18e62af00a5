import { parse } from "smol-toml";
import type { Case } from "../case/types.js";
import { WhorlError } from "../runtime/error.js";
import { suggest } from "../runtime/suggest.js";
import { isTable, type Table } from "./case-file.js";

/** One `--set`. */
export interface Setting {
  /** As typed. */
  text: string;
  /** The dotted key that it replaces: `parameters.Re` for `Re=400`. */
  key: string;
}

/** A record, so that the compiler notices a key that is added to `Case` and not here. */
const TOP_LEVEL: Record<keyof Case | "run", true> = {
  geometry: true,
  method: true,
  wallCondition: true,
  parameters: true,
  domain: true,
  points: true,
  viscosity: true,
  walls: true,
  initial: true,
  force: true,
  time: true,
  dealias: true,
  run: true,
};

function refuse(text: string, problem: string): WhorlError {
  return new WhorlError("INVALID_ARGUMENT", `--set ${text}: ${problem}`);
}

/** A TOML value where the text is one. Anything else is a string, so that `1/Re` and `rk3` need no quotes. */
function parseValue(text: string): unknown {
  try {
    const { value, ...others } = parse(`value = ${text}`);
    return value instanceof Date || Object.keys(others).length > 0 ? text : value;
  } catch {
    return text;
  }
}

/** Deeper keys are left to the validator, but it cannot tell a misspelt parameter from a new one. */
function resolvePath(content: Table, name: string, text: string): string[] {
  const parameters = isTable(content.parameters) ? Object.keys(content.parameters) : [];
  const path = parameters.includes(name) ? ["parameters", name] : name.split(".");
  const unknown = (what: string, given: string, known: string[]): WhorlError => {
    const listed = parameters.length > 0 ? ` The parameters are ${parameters.join(", ")}.` : " It has no parameters.";
    return refuse(text, `the case has no ${what} "${given}".${suggest(given, known) || listed}`);
  };
  if (!Object.hasOwn(TOP_LEVEL, path[0])) {
    throw unknown("parameter or key", path[0], [...parameters, ...Object.keys(TOP_LEVEL)]);
  }
  if (path[0] === "parameters" && path.length > 1 && !parameters.includes(path[1])) {
    throw unknown("parameter", path[1], parameters);
  }
  if (path.includes("__proto__") || path.includes("")) throw refuse(text, `"${name}" is not a key.`);
  return path;
}

/** Changes `content` as `key=value` says. */
export function applySetting(content: Table, text: string): Setting {
  const [, name, value] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/s.exec(text) ?? [];
  if (!name || !value) throw refuse(text, "expected key=value, such as Re=400 or points.x=33.");
  const path = resolvePath(content, name, text);
  let table = content;
  for (const [depth, part] of path.slice(0, -1).entries()) {
    if (!Object.hasOwn(table, part)) table[part] = {};
    const inner = table[part];
    if (!isTable(inner)) {
      throw refuse(text, `${path.slice(0, depth + 1).join(".")} is not a table, so it can only be set as a whole.`);
    }
    table = inner;
  }
  table[path[path.length - 1]] = parseValue(value);
  return { text, key: path.join(".") };
}
