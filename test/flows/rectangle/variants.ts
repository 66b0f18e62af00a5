import type { Field, RectangleCase } from "../../../src/case/types.js";
import { createFlow } from "../../../src/flows/create.js";
import type { FlowOptions, RectangleFlow } from "../../../src/flows/types.js";

export type Variant = Pick<RectangleCase, "method" | "wallCondition">;

/** Every solver of the rectangle, by name. */
export const VARIANTS: [string, Variant][] = [
  ["stream-function", { method: "stream-function" }],
  ["velocity-vorticity by definition", { method: "velocity-vorticity", wallCondition: "vorticity-definition" }],
  ["velocity-vorticity by continuity", { method: "velocity-vorticity", wallCondition: "continuity" }],
  ["influence-matrix", { method: "influence-matrix" }],
];

export const FIELD_NAMES = ["u", "v", "vorticity", "streamFunction", "pressure"] as const;

/** The regularised cavity at Re = 100, on a small grid. */
export const CAVITY: RectangleCase = {
  geometry: "rectangle",
  domain: { x: [0, 1], y: [0, 1] },
  points: { x: 21, y: 20 },
  viscosity: 0.01,
  walls: { top: { u: "16 * x^2 * (1 - x)^2" } },
};

/** A flow that does not print its warnings. */
export function quietFlow(flowCase: RectangleCase, options: FlowOptions = {}): Promise<RectangleFlow> {
  return createFlow(flowCase, { onWarning: () => {}, ...options });
}

export function tabulate({ coords }: Field, value: (x: number, y: number) => number): number[] {
  return [...coords.y].flatMap((y) => [...coords.x].map((x) => value(x, y)));
}
