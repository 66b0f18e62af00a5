import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createFlow, restoreFlow, WhorlError } from "../../src/index.js";
import { crc32 } from "../../src/runtime/checksum.js";
import { VERSION } from "../../src/runtime/version.js";

const quiet = { onWarning() {} };
const CASE = {
  geometry: "rectangle",
  domain: { x: [0, 1.5], y: [-1, 0] },
  points: { x: 13, y: 10 },
  viscosity: 0.02,
  walls: { top: { u: "sin(pi*x/1.5)^2 * tanh(4*t)" } },
  force: { v: "x * cos(3*t)" },
} as const;
const snapshot = (flow) => [
  flow.time,
  flow.steps,
  flow.diagnostics(),
  ...flow.fieldNames.map((name) => flow.field(name).data),
];

describe.each(["stream-function", "velocity-vorticity", "influence-matrix"])("a resumed run by %s", (method) => {
  const times = ["sbdf1", "sbdf2", "sbdf3", "sbdf4", "cnab2", "rk3"].flatMap((scheme) =>
    [0.004, "auto"].map((step) => ({ scheme, step })),
  );
  it.each(times)("has the bits of an unbroken one with %j", async (time) => {
    const whole = await createFlow({ ...CASE, method, time }, quiet);
    await whole.run({ until: 0.3 });
    whole.step(3);
    let flow = await createFlow({ ...CASE, method, time }, quiet);
    for (const [i, until] of [0, 0.004, 0.0101, 0.17, 0.3].entries()) {
      await flow.run({ until });
      const before = snapshot(flow);
      flow = await restoreFlow(flow.checkpoint(), { ...quiet, backend: i === 1 ? "js" : "wasm" });
      expect(snapshot(flow)).toEqual(before);
    }
    flow.step(3);
    expect(snapshot(flow)).toEqual(snapshot(whole));
  });
});

describe("a checkpoint", async () => {
  const flow = await createFlow(CASE, quiet);
  flow.step(5);
  const good = flow.checkpoint();
  const sealed = (bytes) => {
    new DataView(bytes.buffer).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
    return bytes;
  };
  const refused = (bytes, text = "") =>
    expect(restoreFlow(bytes)).rejects.toMatchObject({
      code: "INVALID_CHECKPOINT",
      message: expect.stringContaining(text),
    });

  it("carries the standard CRC-32 and the package's version", () => {
    expect(crc32(new TextEncoder().encode("123456789"))).toBe(0xcbf43926);
    expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  });

  it("opens from any offset in a buffer", async () => {
    const shifted = Buffer.concat([Buffer.alloc(3), good]).subarray(3);
    expect(snapshot(await restoreFlow(shifted))).toEqual(snapshot(flow));
  });

  it("is refused when truncated, or with any bit flipped", async () => {
    const property = fc.asyncProperty(fc.nat(good.length - 1), fc.nat(7), async (at, bit) => {
      await refused(good.subarray(0, at));
      await refused(good.map((byte, i) => (i === at ? byte ^ (1 << bit) : byte)));
    });
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it("from a later format says so", () =>
    refused(sealed(good.map((byte, i) => (i === 8 ? 99 : byte))), "format version 99"));

  it("with a valid checksum over a mangled header opens or gives a WhorlError", async () => {
    const headerEnd = 24 + new DataView(good.buffer).getUint32(12, true);
    const property = fc.asyncProperty(
      fc.noBias(fc.integer({ min: 8, max: headerEnd })),
      fc.constantFrom(...'09e-"[]{},\0'),
      async (at, character) => {
        const bytes = sealed(good.map((byte, i) => (i === at ? character.charCodeAt(0) : byte)));
        const result = await restoreFlow(bytes).catch((error) => error);
        expect(result instanceof WhorlError || result.steps === 5).toBe(true);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });

  it("of a steady run stays where it ended, and keeps the sign of a zero", async () => {
    const first = await createFlow(
      { ...CASE, walls: {}, parameters: { a: -0 }, force: { u: "y * atan2(a, -1)" }, viscosity: 1 },
      quiet,
    );
    await first.run({ steady: 1e-3 });
    const second = await restoreFlow(first.checkpoint(), quiet);
    expect((await second.run({ steady: 1e-3 })).steps).toBe(first.steps);
    for (const each of [first, second]) each.step(4);
    expect(snapshot(second)).toEqual(snapshot(first));
  });

  it("names the functions that it needs again, and goes on with them", async () => {
    const lid = ({ x, t }) => t * x * (1.5 - x) * x * (1.5 - x);
    const push = ({ y }) => y * y;
    const first = await createFlow(
      { ...CASE, walls: { top: { u: lid } }, force: { u: push }, initial: { vorticity: push } },
      quiet,
    );
    first.step(4);
    const bytes = first.checkpoint();
    await expect(restoreFlow(bytes)).rejects.toThrow(/"walls.top.u".*"force.u"/);
    await expect(restoreFlow(bytes, { functions: { "walls.top.v": lid } })).rejects.toThrow(/walls.top.u/);
    const second = await restoreFlow(bytes, { functions: { "walls.top.u": lid, "force.u": push } });
    for (const each of [first, second]) each.step(4);
    expect(snapshot(second)).toEqual(snapshot(first));
  });

  it("of format 1 opens, and follows the exact Taylor–Green decay", async () => {
    const old = await restoreFlow(readFileSync(new URL("fixtures/format-1.whorl", import.meta.url)));
    expect(old.time).toBe(0.0505);
    await old.run({ until: 0.2 });
    expect(old.sample("u", { x: 0.4, y: 0.3 })).toBeCloseTo(Math.sin(0.4) * Math.cos(0.3) * Math.exp(-0.04), 9);
  });
});
