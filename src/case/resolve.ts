import { resolveRectangle } from "./rectangle.js";
import type { ResolvedCase } from "./resolved.js";
import { choice, geometryOf, refuseAll, validate } from "./schema.js";

export { evaluateConstant } from "./quantity.js";
export type { ResolvedCase, ResolvedRectangle } from "./resolved.js";

type Geometry = ResolvedCase["geometry"];

const resolvers: Record<Geometry, (input: unknown) => ResolvedCase> = { rectangle: resolveRectangle };

const header = geometryOf(
  choice(
    Object.keys(resolvers) as Geometry[],
    refuseAll(["duct", "channel", "periodic", "cylinder", "pipe"], "is not available yet"),
  ),
);

/** Checks a case, evaluates its constants and fills in its defaults. Of the input it keeps only the functions. */
export function resolveCase(input: unknown): ResolvedCase {
  return resolvers[validate(header, input).geometry](input);
}
