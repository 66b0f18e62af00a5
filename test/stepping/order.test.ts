import { describe, expect, it } from "vitest";
import type { Scheme } from "../../src/case/types.js";
import { SCHEMES } from "../../src/stepping/schemes.js";
import { fieldError, WAVES } from "../flows/rectangle/exact-solutions.js";
import { quietFlow, VARIANTS } from "../flows/rectangle/variants.js";
import { range } from "../linalg/direct.js";

describe.each(VARIANTS)("%s on travelling waves", (_, variant) => {
  it.each(Object.keys(SCHEMES).filter((name) => name !== "rk4") as Scheme[])(
    "has the order of %s within 0.2, start-up included",
    async (scheme) => {
      const errors: number[] = [];
      for (const step of [1 / 200, 1 / 400]) {
        const flow = await quietFlow({
          ...WAVES.flowCase,
          ...variant,
          points: { x: 19, y: 18 },
          time: { scheme, step },
        });
        await flow.run({ until: 0.25 });
        errors.push(Math.max(fieldError(flow, WAVES, "u"), fieldError(flow, WAVES, "v")));
      }
      const order = Math.log2(errors[0] / errors[1]);
      expect(Math.abs(order - SCHEMES[scheme].order), `order ${order} from ${errors}`).toBeLessThan(0.2);
    },
  );
});

describe("backward differences at uneven spacing", () => {
  it.each(["sbdf1", "sbdf2", "sbdf3", "sbdf4"] as const)("%s is exact for polynomials up to its order", (name) => {
    const { order, weights } = SCHEMES[name];
    const ages = [1, 1.7, 3.1, 3.6].slice(0, order);
    const { lead, states, explicit } = (weights as NonNullable<typeof weights>)(ages);
    for (const degree of range(order + 1)) {
      // q = (1 + t)^degree, with the new level at t = 0.
      const past = (row: readonly number[]) =>
        row.reduce((sum, weight, j) => sum + weight * (1 - ages[j]) ** degree, 0);
      expect(lead - past(states)).toBeCloseTo(degree, 12);
      if (degree < order) expect(past(explicit)).toBeCloseTo(1, 12);
    }
  });
});
