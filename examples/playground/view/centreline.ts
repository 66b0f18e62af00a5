import type { Case, Field } from "whorl";
import { VERTICAL_LINE } from "../../../src/cli/verify/botella-peyret.js";
import type { Series } from "./line-plot.js";
import { sliceField, valueAt } from "./plane.js";

/** Reads numbers, parameters and their quotients, such as "1/Re". Anything else gives NaN. */
function constantOf(value: unknown, parameters: Record<string, unknown> = {}): number {
  if (typeof value !== "string") return typeof value === "number" ? value : Number.NaN;
  const terms = value.split("/").map((term) => {
    const { [term.trim()]: named, ...others } = parameters;
    return named === undefined ? Number(term.trim() || Number.NaN) : constantOf(named, others);
  });
  return terms.reduce((quotient, term) => quotient / term);
}

/** u on x = ½ in a unit cavity with a plain unit lid, over Botella and Peyret's values at Re = 1000. */
export function cavityCentreline(u: Field, flowCase: Case): Series[] | undefined {
  if (flowCase.geometry !== "rectangle" || u.name !== "u") return undefined;
  const constant = (value: unknown): number => constantOf(value, flowCase.parameters);
  const lid = constant(flowCase.walls?.top?.u);
  const unit = [u.coords.x, u.coords.y].every((x) => Math.abs(x[0]) + Math.abs(x[x.length - 1] - 1) < 1e-12);
  const still = (values: object | undefined, except?: string): boolean =>
    Object.entries(values ?? {}).every(([key, value]) => key === except || !value || constant(value) === 0);
  const plain = Object.entries(flowCase.walls ?? {}).every(([name, wall]) =>
    still(wall, name === "top" ? "u" : undefined),
  );
  const heated = "temperature" in flowCase && flowCase.temperature !== undefined;
  if (Math.abs(lid) !== 1 || !unit || !plain || !still(flowCase.force) || heated) return undefined;

  const line = sliceField(u, "x", 0.5);
  const heights = Array.from({ length: 201 }, (_, i) => i / 200);
  const computed: Series = { label: "u on x = 0.5", x: heights, y: heights.map((y) => valueAt(line, { y })) };
  if (!(Math.abs(1000 * constant(flowCase.viscosity) - 1) < 1e-12)) return [computed];
  // The published lid moves in −x, and reflection in x = ½ changes only the sign of u.
  const y = VERTICAL_LINE.map((row) => -lid * row[1]);
  return [computed, { label: "Botella & Peyret (1998)", x: VERTICAL_LINE.map((row) => row[0]), y, markers: true }];
}
