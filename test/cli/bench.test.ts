import { expect, it } from "vitest";
import { type BenchRow, formatRow, measureCases } from "../../src/cli/bench.js";
import { BENCH_CASES } from "../../src/cli/bench-cases.js";

it("times every kernel and solver on both back ends", async () => {
  const rows: BenchRow[] = [];
  for await (const row of measureCases(20)) rows.push(row);
  expect(rows.map(({ name }) => name)).toEqual(BENCH_CASES.map(({ name }) => name));
  for (const { seconds, speedup } of rows) {
    expect(Math.min(seconds.js, seconds.wasm)).toBeGreaterThan(0);
    expect(speedup).toBe(seconds.js / seconds.wasm);
  }
}, 60_000);

it("prints each time in a unit that suits it", () => {
  const row: BenchRow = { group: "kernel", name: "FFT", size: "8", seconds: { js: 2e-3, wasm: 5e-4 }, speedup: 4 };
  expect(formatRow(row)).toMatch(/^FFT +8 +2\.00 ms +500\.0 µs +4\.0×$/);
});
