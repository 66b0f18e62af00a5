// The case as text: checking it, changing one key of it, and carrying it in a URL.
import { type ParsedCase, parseCase, WhorlError } from "whorl";
import schema from "whorl/case.schema.json";

const MOST_CHARACTERS = 65_536;
const MOST_PER_AXIS = 513;
const MOST_POINTS = 300_000;

export interface CaseKeys {
  geometry: string;
  method?: string;
  points?: Record<string, unknown>;
  parameters?: Record<string, number | string>;
}

function checkGrid({ points = {}, parameters = {} }: CaseKeys): void {
  const counts = Object.entries(points).map(([axis, given]) => {
    const count = Number(typeof given === "string" ? (parameters[given.trim()] ?? given) : given);
    if (count <= MOST_PER_AXIS) return count;
    const expected = `a number up to ${MOST_PER_AXIS}, or a parameter that is one`;
    const message = `the playground takes ${expected}; got ${JSON.stringify(given)}. Use "whorl run" for more.`;
    throw new WhorlError("UNSUPPORTED", message, { key: `points.${axis}` });
  });
  if (counts.reduce((product, count) => product * count, 1) > MOST_POINTS) {
    const message = `the playground takes up to ${MOST_POINTS} points; got ${counts.join(" × ")}. Use "whorl run" for more.`;
    throw new WhorlError("UNSUPPORTED", message, { key: "points" });
  }
}

/** Checks untrusted text, and refuses a grid too large for a page before any of it is allocated. */
export function readCase(text: string): ParsedCase {
  if (text.length > MOST_CHARACTERS)
    throw new WhorlError("INVALID_CASE", `expected up to ${MOST_CHARACTERS} characters; got ${text.length}.`);
  const parsed = parseCase(text);
  try {
    checkGrid(parsed.case as CaseKeys);
  } catch (error) {
    if (error instanceof WhorlError) error.message = `case:${parsed.lineOf(error.key ?? "") ?? 1}: ${error.message}`;
    throw error;
  }
  return parsed;
}

/** The case in a checkpoint's header (docs/checkpoints.md), so that its grid is checked before it is restored. */
export function checkpointCase(bytes: Uint8Array): string {
  try {
    const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
    const header = JSON.parse(new TextDecoder().decode(bytes.subarray(24, 24 + length)));
    return JSON.stringify({ ...header.case }, undefined, 2);
  } catch (cause) {
    throw new WhorlError("INVALID_CHECKPOINT", "this is not a Whorl checkpoint, or it is damaged.", { cause });
  }
}

export function methodsOf(geometry: string): string[] {
  type Branch = {
    if: { properties: { geometry: { const: string } } };
    then: { properties: { method?: { enum: string[] } } };
  };
  const branch = (schema.allOf as Branch[]).find((each) => each.if.properties.geometry.const === geometry);
  return branch?.then.properties.method?.enum ?? [];
}

/** Sets the method or a parameter. Comments survive where the key has a line of its own; otherwise the result is JSON. */
export function withValue(text: string, key: string, value: number | string): string {
  const parsed = readCase(text);
  const name = key.replace(/^parameters\./, "");
  const lines = text.split("\n");
  const at = (parsed.lineOf(key) ?? 0) - 1;
  const assignment = /^(\s*(\w+)\s*=\s*)(?:"[^"]*"|[^\s#]+)(\s*(?:#.*)?)$/.exec(lines[at] ?? "");
  if (assignment?.[2] === name) return lines.with(at, assignment[1] + JSON.stringify(value) + assignment[3]).join("\n");
  const geometry = lines.findIndex((line) => /^geometry\s*=/.test(line));
  if (key === "method" && at < 0 && geometry >= 0)
    return lines.toSpliced(geometry + 1, 0, `method = "${value}"`).join("\n");
  const { parameters } = parsed.case as CaseKeys;
  const change = key === "method" ? { method: value } : { parameters: { ...parameters, [name]: value } };
  return JSON.stringify({ ...parsed.case, ...change, run: parsed.run, output: parsed.output }, undefined, 2);
}

export const toFragment = (text: string): string => `#${new URLSearchParams({ case: text })}`;
export const fromFragment = (fragment: string): string | null => new URLSearchParams(fragment.slice(1)).get("case");
