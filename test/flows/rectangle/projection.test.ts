import { describe, expect, it } from "vitest";
import { fieldError, KOVASZNAY } from "./exact-solutions.js";
import { checkLaggedMethod, expectBenchmark } from "./lagged-methods.js";
import { CAVITY, quietFlow } from "./variants.js";

describe("plain projection", () => checkLaggedMethod({ method: "projection", pressureCorrection: "none" }, 1));

describe("rotational projection", () => {
  checkLaggedMethod({ method: "projection" }, 2);

  it("has no splitting error in a steady state", async () => {
    const time = { step: 0.005 };
    const flow = await quietFlow({ ...KOVASZNAY.flowCase, method: "projection", points: { x: 20, y: 21 }, time });
    flow.step(1500);
    expect(fieldError(flow, KOVASZNAY, "u")).toBeLessThan(1e-10);
  });

  it("keeps its key from other methods", async () => {
    const refusal = { code: "UNSUPPORTED", key: "pressureCorrection" };
    await expect(quietFlow({ ...CAVITY, pressureCorrection: "none" })).rejects.toMatchObject(refusal);
  });
});

it.each(["corrected", "uncorrected", "projection"])("leaves divergence where Madabhushi's Table I has it: %s", (name) =>
  expectBenchmark(`divergence/${name}`),
);
