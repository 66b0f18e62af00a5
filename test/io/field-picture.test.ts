import { decode } from "fast-png";
import { describe, expect, it } from "vitest";
import type { Field } from "../../src/case/types.js";
import { drawField } from "../../src/io/index.js";
import { chebyshevField } from "./chebyshev-field.js";

const zero = chebyshevField(() => 0);

function draw(vorticity: Field, streamFunction: Field = zero, title = "test") {
  const { width, height, data } = decode(drawField(vorticity, { streamFunction, title }));
  const at = (x: number, y: number): number[] => [...data.subarray(3 * (y * width + x), 3 * (y * width + x + 1))];
  return { width, height, at };
}

/** The number of separate runs of true. */
const runs = (flags: boolean[]): number => flags.filter((flag, i) => flag && !flags[i - 1]).length;
const longestRun = (flags: boolean[]): number =>
  Math.max(
    ...flags
      .map(Number)
      .join("")
      .split("0")
      .map((run) => run.length),
  );
const isRed = ([red, , blue]: number[]): boolean => red > blue + 30;
const isBlue = ([red, , blue]: number[]): boolean => blue > red + 30;

describe("drawField", () => {
  it("shows positive vorticity red and negative blue, with y up and x to the right", () => {
    const { at } = draw(chebyshevField((x, y) => x + y - 1));
    expect(isRed(at(800, 200))).toBe(true);
    expect(isBlue(at(200, 800))).toBe(true);
  });

  it.each([
    [3, 1, 3],
    [1, 2, 0.5],
    [1000, 1, 8],
  ])("draws a %d by %d domain with the aspect ratio %d", (length, depth, aspect) => {
    const over = (value: number): Field => chebyshevField(() => value, [0, length], [0, depth]);
    const { width, height, at } = draw(over(1), over(0));
    const across = longestRun(Array.from({ length: width }, (_, x) => isRed(at(x, 150))));
    const down = longestRun(Array.from({ length: height }, (_, y) => isRed(at(200, y))));
    expect(across / down / aspect).toBeCloseTo(1, 1);
  });

  it("draws 14 streamlines across a uniform stream and none in a fluid at rest", () => {
    const crossings = (streamFunction: Field): number => {
      const { at } = draw(zero, streamFunction);
      return runs(Array.from({ length: 790 }, (_, i) => at(400, 105 + i)[0] < 180));
    };
    expect(crossings(chebyshevField((_, y) => y))).toBe(14);
    expect(crossings(zero)).toBe(0);
    expect(crossings(chebyshevField(() => 7))).toBe(0);
  });

  it.each([1e-200, 1e200])("scales its colours to vorticity of size %d", (size) => {
    expect(isRed(draw(chebyshevField(() => size)).at(400, 400))).toBe(true);
  });

  it("cuts a long title short, whatever its characters", () => {
    expect(draw(zero, zero, "é渦😀 ".repeat(100)).width).toBe(draw(zero).width);
  });

  it("refuses values that are not finite, and grids that do not ascend", () => {
    expect(() => draw(chebyshevField(() => Number.NaN))).toThrow("vorticity: expected finite values");
    const even = { ...zero, coords: { ...zero.coords, x: zero.coords.x.map((_, j) => -j) } };
    expect(() => draw(even)).toThrow("coords.x: expected finite, ascending");
  });
});
