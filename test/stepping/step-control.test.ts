import { describe, expect, it } from "vitest";
import { createFlow } from "../../src/index.js";

const BOX = { geometry: "rectangle", domain: { x: [0, 1], y: [0, 1] }, points: { x: 17, y: 18 } } as const;
const LID = "16*x^2*(1-x)^2";
const quiet = { onWarning() {} };

async function probe(flowCase, until) {
  using flow = await createFlow({ ...BOX, ...flowCase }, quiet);
  const { steps } = await flow.run({ until });
  return { steps, u: flow.sample("u", { x: 0.5, y: 0.75 }) };
}

describe("the automatic step", () => {
  it.each([
    [{ force: { u: "y*exp(-((t-5)/0.05)^2)" } }, 6],
    [{ walls: { top: { u: `${LID}*exp(-((t-20)/0.1)^2)` } } }, 21],
  ])("follows a pulse that comes after a long rest: %j", async (drive, until) => {
    const fine = await probe({ ...drive, viscosity: 1e-3, time: { step: 0.002 } }, until);
    const { u } = await probe({ ...drive, viscosity: 1e-3 }, until);
    expect(Math.abs(u / fine.u - 1)).toBeLessThan(2e-3);
  });

  it("grows to the CFL limit once a creeping flow has settled", async () => {
    const creeping = { viscosity: 1000, walls: { top: { u: LID } } };
    const { steps, u } = await probe(creeping, 1);
    expect(steps).toBeLessThan(4000);
    expect(u).toBeCloseTo((await probe({ ...creeping, time: { step: 0.01 } }, 1)).u, 11);
  });
});

describe("run", () => {
  it("lands on a time far shorter than the step", async () => {
    const { steps, u } = await probe({ viscosity: 1, walls: { top: { u: LID } }, time: { step: 1e10 } }, 0.01);
    expect(steps).toBe(1);
    expect(u).not.toBe(0);
  });

  it("warns when a flow is steady but its walls depend on time", async () => {
    const walls = { top: { u: `${LID} * (t > 3)` } };
    using flow = await createFlow({ ...BOX, viscosity: 0.01, walls }, quiet);
    expect((await flow.run({ steady: 1e-6 })).warnings.join()).toContain("depend on t");
  });

  it("refuses a domain whose derivatives would overflow", async () => {
    const thin = { ...BOX, viscosity: 1, domain: { x: [0, 1e-200], y: [0, 1] } } as const;
    await expect(createFlow(thin)).rejects.toMatchObject({ code: "INVALID_CASE", key: "domain.x" });
  });
});
