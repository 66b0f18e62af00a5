import { PassThrough } from "node:stream";
import { expect, it } from "vitest";
import { completion, showProgress } from "../../src/cli/progress.js";

const at = (time: number, change?: number) => ({ time, change, steps: 10, step: 0.1, cfl: 0.5 });

it("measures a steady run in decades of change, and never goes back", () => {
  const done = completion({ steady: 1e-6 });
  const shares = [undefined, 1, 1e-3, 1e-2, 1e-7].map((change) => done(at(1, change)).toFixed(3));
  expect(shares).toEqual(["0.000", "0.000", "0.500", "0.500", "1.000"]);
});

it("follows whichever goal is nearer", () => {
  const done = completion({ until: 10, steady: 1e-4 });
  expect(done(at(2, 1))).toBe(0.2);
  expect(done(at(3, 1e-3))).toBeCloseTo(0.75);
});

it("writes one plain line for a burst of updates when not on a terminal", () => {
  const stream = new PassThrough({ encoding: "utf8" });
  const display = showProgress({ until: 10 }, stream as unknown as NodeJS.WriteStream);
  for (const time of [1, 2, 3]) display.update(at(time));
  display.stop();
  expect(stream.read()).toBe(" 10%  t = 1, step 10\n");
});
