import { describe, expect, it } from "vitest";
import { distance } from "../../linalg/direct.js";
import {
  evaluate,
  integralX,
  type Series,
  scaled,
  slopeX,
  slopeY,
  sum,
  times,
  truncated,
} from "../../spectral/series.js";
import { quietFlow, tabulate, VARIANTS, type Variant } from "./variants.js";

const DEGREE = 10;
const VISCOSITY = 0.05;
const psi: Series = [
  [0.01, 8, 6],
  [0.02, 4, 8],
];
const u = slopeY(psi);
const v = scaled(-1, slopeX(psi));
const vorticity = sum(slopeX(v), scaled(-1, slopeY(u)));

/** The grid's share of the exact u·∇q, which has modes up to 16. */
const carried = (q: Series): Series => truncated(sum(times(u, slopeX(q)), times(v, slopeY(q))), DEGREE, DEGREE);
const friction = (q: Series): Series => scaled(-VISCOSITY, sum(slopeX(slopeX(q)), slopeY(slopeY(q))));
const formula =
  (series: Series) =>
  ({ x, y }: { x: number; y: number }): number =>
    evaluate(series, x, y);

/** How far the flow strays, under the force that holds it steady if its advection is truncated and not aliased. */
async function drift(variant: Variant, dealias: "pad" | "none"): Promise<number> {
  const balance =
    variant.method === "influence-matrix" ? [carried(u), carried(v)] : [[], integralX(carried(vorticity))];
  const velocity = { u: formula(u), v: formula(v) };
  const flow = await quietFlow({
    geometry: "rectangle",
    ...variant,
    domain: { x: [-1, 1], y: [-1, 1] },
    points: { x: DEGREE + 1, y: DEGREE + 1 },
    viscosity: VISCOSITY,
    walls: { left: velocity, right: velocity, bottom: velocity, top: velocity },
    initial: velocity,
    force: { u: formula(sum(balance[0], friction(u))), v: formula(sum(balance[1], friction(v))) },
    time: { step: 0.002 },
    dealias,
  });
  flow.step(20);
  const field = flow.field("u");
  return distance(
    field.data,
    tabulate(field, (x, y) => evaluate(u, x, y)),
  );
}

describe.each(VARIANTS)("%s", (_, variant) => {
  it("advects with no aliasing when padded", async () => {
    expect(await drift(variant, "pad")).toBeLessThan(1e-11);
  });

  it("aliases the same flow when not padded", async () => {
    expect(await drift(variant, "none")).toBeGreaterThan(1e-5);
  });
});
