import { fileSchema, type JsonSchema } from "../case/json-schema.js";
import { nameInScope } from "../case/quantity.js";
import { entryOf, respell } from "../case/respell.js";
import { readToml } from "../case/syntax.js";
import { tidy } from "../case/tidy.js";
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

function refuse(text: string, problem: string): WhorlError {
  return new WhorlError("INVALID_ARGUMENT", `--set ${text}: ${problem}`);
}

/** A TOML value where the text is one. Anything else is a string, so that `1/Re` and `rk3` need no quotes. */
function parseValue(text: string): unknown {
  try {
    const { value, ...others } = readToml(tidy(`value = ${text}`, "TOML", "--set"), "--set").content;
    return value instanceof Date || Object.keys(others).length > 0 ? text : value;
  } catch {
    return text;
  }
}

/** Deeper keys are left to the validator, but it cannot tell a misspelt parameter from a new one. */
function resolvePath(content: Table, name: string, text: string): { path: string[]; schema: JsonSchema } {
  const defined = isTable(content.parameters) ? content.parameters : {};
  const parameters = Object.keys(defined);
  const asParameter = (given: string): string =>
    nameInScope(given, { parameters: defined as Record<string, number>, variables: [] });
  let schema = fileSchema(content.geometry);
  const topLevel = Object.keys(schema.properties ?? {}).filter((key) => key !== "$schema");
  const isParameter = parameters.includes(topLevel.includes(name) ? name : asParameter(name));
  const path = isParameter ? ["parameters", name] : name.split(".");
  for (const [depth, part] of path.entries()) [path[depth], schema] = entryOf(schema, part);
  if (path[0] === "parameters" && path.length > 1) path[1] = asParameter(path[1]);
  const unknown = (what: string, given: string, known: string[]): WhorlError => {
    const listed = parameters.length > 0 ? ` The parameters are ${parameters.join(", ")}.` : " It has no parameters.";
    return refuse(text, `the case has no ${what} "${given}".${suggest(given, known) || listed}`);
  };
  if (!topLevel.includes(path[0])) {
    throw unknown("parameter or key", path[0], [...parameters, ...topLevel]);
  }
  if (path[0] === "parameters" && path.length > 1 && !parameters.includes(path[1])) {
    throw unknown("parameter", path[1], parameters);
  }
  if (path.includes("__proto__") || path.includes("")) throw refuse(text, `"${name}" is not a key.`);
  return { path, schema };
}

/** Changes `content` as `key=value` says. */
export function applySetting(content: Table, text: string): Setting {
  const [, name, value] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/s.exec(text) ?? [];
  if (!name || !value) throw refuse(text, "expected key=value, such as Re=400 or points.x=33.");
  const { path, schema } = resolvePath(content, name, text);
  let table = content;
  for (const [depth, part] of path.slice(0, -1).entries()) {
    if (!Object.hasOwn(table, part)) table[part] = {};
    const inner = table[part];
    if (!isTable(inner)) {
      throw refuse(text, `${path.slice(0, depth + 1).join(".")} is not a table, so it can only be set as a whole.`);
    }
    table = inner;
  }
  table[path[path.length - 1]] = respell(parseValue(value), schema);
  return { text, key: path.join(".") };
}
