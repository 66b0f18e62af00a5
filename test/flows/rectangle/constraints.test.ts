import { describe, expect, it } from "vitest";
import { assembleFlow } from "../../../src/flows/create.js";
import { apply, distance, norm } from "../../linalg/direct.js";
import { lagrangeDerivative, onPlane } from "../../spectral/collocation.js";
import { VARIANTS, type Variant } from "./variants.js";

/** What is left of each constraint at any node, walls included, over the largest velocity gradient. */
async function defects(variant: Variant, x: number, y: number, correction: boolean) {
  const flowCase = {
    geometry: "rectangle",
    ...variant,
    domain: { x: [0.5, 2], y: [-1, 0] },
    points: { x, y },
    viscosity: 0.05,
    force: { u: "sin(913 * x * y + 377 * x^2)", v: "cos(711 * x - 523 * x * y^2)" },
    time: { step: 0.01 },
  };
  const flow = await assembleFlow(flowCase, {}, { correction });
  flow.step(10);
  const { coords, data: u } = flow.field("u");
  const v = flow.field("v").data;
  const operators = onPlane(lagrangeDerivative(coords.x), lagrangeDerivative(coords.y));
  const [uX, uY, vX, vY] = [u, v].flatMap((component) => operators.map((operator) => apply(operator, component)));
  const gradient = norm([...uX, ...uY, ...vX, ...vY]);
  const onWall = (at: number): boolean => at < x || at >= x * (y - 1) || at % x === 0 || at % x === x - 1;
  return {
    divergence: norm(uX.map((value, i) => value + vY[i])) / gradient,
    curl:
      distance(
        flow.field("vorticity").data,
        vX.map((value, i) => value - uY[i]),
      ) / gradient,
    slip: norm([u, v].flatMap((component) => [...component.filter((_, at) => onWall(at))])) / gradient,
  };
}

describe.each(VARIANTS)("%s under rough forcing", (_, variant) => {
  it.each([
    [13, 13],
    [12, 12],
    [12, 15],
    [9, 8],
  ])("keeps divergence, ω − curl u and slip at rounding level on %i × %i points", async (x, y) => {
    for (const [name, defect] of Object.entries(await defects(variant, x, y, true))) {
      expect.soft(defect, name).toBeLessThan(1e-10);
    }
  });

  // A stream function is solenoidal by construction, and has no correction.
  if (variant.method === "stream-function") return;

  it("loses its constraints without the tau correction", async () => {
    const { divergence, curl } = await defects(variant, 13, 12, false);
    expect(divergence).toBeGreaterThan(1e-4);
    if (variant.method === "velocity-vorticity") expect(curl).toBeGreaterThan(1e-4);
  });
});
