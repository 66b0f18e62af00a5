import { afterEach, describe, expect, it, vi } from "vitest";
import { worstOf } from "../../src/cli/verify/benchmark.js";
import { BENCHMARKS } from "../../src/cli/verify/benchmarks.js";
import { verify } from "../../src/cli/verify/command.js";

const row = (computed) => ({ quantity: "q", published: 2, computed, tolerance: 0.1 });
const benchmark = (name, quick, computed) => ({ name, quick, source: "exact", run: async () => [row(computed)] });
const SOME = [benchmark("a/good", true, 2.05), benchmark("a/bad", false, 2.5), benchmark("b/nan", false, Number.NaN)];

function output() {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  return () => log.mock.calls.join("\n");
}

afterEach(() => vi.restoreAllMocks());

describe("whorl verify", () => {
  it("runs the quick set, and prints both values, the error and the source", async () => {
    const printed = output();
    await verify(undefined, {}, SOME);
    expect(printed()).toMatch(/a\/good +\| q +\| 2 +\| 2\.05 +\| 5\.0e-2 +\| 1e-1 +\| ok +\| exact/);
    expect(printed()).not.toContain("a/bad");
  });

  it("fails on a miss or a NaN, and refuses an unknown name", async () => {
    output();
    await expect(verify(undefined, { all: true }, SOME)).rejects.toMatchObject({
      status: 1,
      message: "2 of 3 values missed.",
    });
    await expect(verify("a", {}, SOME)).rejects.toMatchObject({ status: 1, message: "1 of 2 values missed." });
    await expect(verify("a/god", {}, SOME)).rejects.toMatchObject({
      status: 2,
      message: expect.stringContaining("a/good"),
    });
    expect(worstOf([row(9), row(Number.NaN), row(2)]).computed).toBeNaN();
  });

  it("reproduces Kovasznay's flow, and names each benchmark once", async () => {
    const printed = output();
    await verify("kovasznay/stream-function", { json: true });
    expect(JSON.parse(printed())[0].error).toBeLessThan(1e-10);
    expect(new Set(BENCHMARKS.map(({ name }) => name)).size).toBe(BENCHMARKS.length);
  });
});
