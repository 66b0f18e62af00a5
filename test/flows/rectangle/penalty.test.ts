import { describe, expect, it } from "vitest";
import { fieldError, KOVASZNAY } from "./exact-solutions.js";
import { checkLaggedMethod, expectBenchmark } from "./lagged-methods.js";
import { CAVITY, quietFlow } from "./variants.js";

describe("penalty", () => {
  checkLaggedMethod({ method: "penalty" }, 1);

  it("has an error that falls as 1/τ, and is stable at tiny steps", () => expectBenchmark("kovasznay/penalty"));

  it("finds Kovasznay's flow with the default τ", async () => {
    const time = { step: 0.005 };
    const flow = await quietFlow({ ...KOVASZNAY.flowCase, method: "penalty", points: { x: 20, y: 21 }, time });
    flow.step(1500);
    expect(fieldError(flow, KOVASZNAY, "u")).toBeLessThan(1e-8);
  });

  it("refuses a τ that is not positive, or is given to another method", async () => {
    const key = "penalty";
    await expect(quietFlow({ ...CAVITY, method: key, penalty: 0 })).rejects.toMatchObject({
      code: "INVALID_CASE",
      key,
    });
    await expect(quietFlow({ ...CAVITY, penalty: 1e6 })).rejects.toMatchObject({ code: "UNSUPPORTED", key });
  });
});
