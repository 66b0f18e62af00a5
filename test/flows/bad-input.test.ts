import { describe, expect, it } from "vitest";
import type { RectangleCase } from "../../src/case/types.js";
import { WhorlError } from "../../src/runtime/error.js";
import { failure } from "../case/failure.js";
import { CAVITY, quietFlow, VARIANTS } from "./rectangle/variants.js";

const BAD_CASES: [string, object, string, RegExp][] = [
  ["an unknown key", { viscosty: 1 }, "INVALID_CASE", /viscosty.*"viscosity"/],
  ["an unknown wall", { walls: { lid: { u: 1 } } }, "INVALID_CASE", /walls\.lid/],
  ["zero viscosity", { viscosity: 0 }, "INVALID_CASE", /viscosity.*positive.*0/],
  ["negative viscosity", { viscosity: -1 }, "INVALID_CASE", /viscosity.*positive.*-1/],
  ["walls with net flux", { walls: { left: { u: "y * (1 - y)" } } }, "NET_FLUX", /walls.*net flux.*left/],
  ["NaN on a wall", { walls: { top: { u: "sqrt(x - 2)" } } }, "NOT_FINITE", /walls\.top\.u.*NaN/],
  ["NaN in a force", { force: { v: "log(-1 - y)" } }, "NOT_FINITE", /force\.v.*NaN/],
  ["NaN from a function", { initial: { u: () => Number.NaN } }, "NOT_FINITE", /initial\.u.*NaN/],
  ["a grid too big for memory", { points: { x: 20000, y: 20000 } }, "OUT_OF_MEMORY", /points.*20000.*GiB/],
];

describe.each(VARIANTS)("%s", (_, variant) => {
  it.each(BAD_CASES)("refuses %s by name", async (_, changes, code, message) => {
    const error = await quietFlow({ ...CAVITY, ...variant, ...changes } as RectangleCase).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(WhorlError);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it.each([
    ["NET_FLUX", { walls: { left: { u: "t * y * (1 - y)" } } }],
    ["NOT_FINITE", { force: { u: "y * sqrt(0.1 - t)" } }],
  ])("stops with %s when the data go bad later on", async (code, changes) => {
    const run = quietFlow({ ...CAVITY, ...variant, ...changes }).then((flow) => flow.run({ until: 1 }));
    await expect(run).rejects.toMatchObject({ code });
  });
});

describe("a flow", () => {
  it("refuses every use after dispose, but for dispose", async () => {
    const flow = await quietFlow(CAVITY);
    flow.dispose();
    flow[Symbol.dispose]();
    const uses = [
      () => flow.time,
      () => flow.steps,
      () => flow.step(),
      () => flow.field("u"),
      () => flow.sample("u", { x: 0, y: 0 }),
      () => flow.diagnostics(),
    ];
    for (const use of uses) expect(failure(use).code).toBe("DISPOSED");
    await expect(flow.run({ until: 1 })).rejects.toMatchObject({ code: "DISPOSED" });
  });

  it("refuses to step during a run, and ends the run when disposed of", async () => {
    const flow = await quietFlow(CAVITY);
    const run = flow.run({ until: 1e9 });
    expect(failure(() => flow.step()).message).toMatch(/already running/);
    flow.dispose();
    await expect(run).rejects.toMatchObject({ code: "DISPOSED" });
  });

  it("names a bad argument", async () => {
    const flow = await quietFlow(CAVITY);
    expect(failure(() => flow.step(1.5)).key).toBe("count");
    expect(failure(() => flow.field("presure" as "pressure")).message).toMatch(/Did you mean "pressure"/);
    expect(failure(() => flow.sample("u", { x: 2, y: 0 })).key).toBe("point.x");
    await expect(flow.run({})).rejects.toMatchObject({ key: "run" });
    await expect(flow.run({ until: -1 })).rejects.toMatchObject({ key: "until" });
    await expect(flow.run({ steady: 0 })).rejects.toMatchObject({ key: "steady" });
    await expect(quietFlow(CAVITY, { backend: "gpu" as "js" })).rejects.toMatchObject({ key: "backend" });
  });
});
