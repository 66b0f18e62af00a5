import { describe, expect, it } from "vitest";
import { Canvas, type Point } from "../../src/io/canvas.js";
import { symmetricScale } from "../../src/io/colour-scale.js";
import { contourSegments } from "../../src/io/contours.js";
import { GLYPHS } from "../../src/io/glyphs.js";
import { resample } from "../../src/io/resample.js";
import { streamlineLevels } from "../../src/io/streamline-levels.js";
import { drawText, textWidth } from "../../src/io/text.js";
import { ticks } from "../../src/io/ticks.js";
import { chebyshevField } from "./chebyshev-field.js";

const BLACK = [0, 0, 0] as const;
/** The blackened area, in pixels. */
const ink = ({ pixels }: Canvas): number => pixels.reduce((sum, value) => sum + 255 - value, 0) / (3 * 255);

describe("Canvas", () => {
  it.each([0, 0.3, 0.785, 1.2])("gives a line at angle %d the ink of its area", (angle) => {
    const canvas = new Canvas(120, 120);
    const line = [0, 50, 100].map((along): Point => [9 + along * Math.cos(angle), 9 + along * Math.sin(angle)]);
    canvas.stroke([line], { colour: BLACK, width: 2 });
    expect(Math.abs(ink(canvas) - (200 + Math.PI))).toBeLessThan(8);
  });

  it("drops what falls outside it", () => {
    const canvas = new Canvas(10, 10);
    canvas.paint({ left: 8, top: -5, width: 20, height: 7 }, () => BLACK);
    expect(ink(canvas)).toBe(4);
  });
});

describe("drawText", () => {
  it("draws every glyph, within its stated width", () => {
    for (const character of Object.keys(GLYPHS)) {
      const [wide, tight] = [80, Math.ceil(textWidth(character, 20)) + 12].map((width) => new Canvas(width, 60));
      for (const canvas of [wide, tight]) drawText(canvas, character, [10, 30], { size: 20, colour: BLACK });
      expect(ink(tight), character).toBeGreaterThan(2);
      expect(ink(tight), character).toBe(ink(wide));
    }
  });
});

describe("ticks", () => {
  it.each([
    [0, 1, "0 0.2 0.4 0.6 0.8 1.0"],
    [-0.5, 1.5, "−0.5 0 0.5 1.0 1.5"],
    [1000.01, 1000.04, "1000.010 1000.015 1000.020 1000.025 1000.030 1000.035 1000.040"],
    [-1e-7, 1e-7, "−1e−7 −5e−8 0 5e−8 1e−7"],
    [0, 3e10, "0 5e9 1e10 1.5e10 2e10 2.5e10 3e10"],
  ])("labels %d to %d with round numbers", (low, high, labels) => {
    expect(ticks([low, high], 8).map(({ label }) => label)).toEqual(labels.split(" "));
  });
});

describe("resample", () => {
  it("is exact to rounding for a resolved function on an offset domain", () => {
    const f = (x: number, y: number): number => Math.sin(2 * x) * Math.exp(y);
    const { values } = resample(chebyshevField(f, [1, 3], [-1, 0.5]), 21, 16);
    const errors = values.map((value, i) => Math.abs(value - f(1 + (i % 21) / 10, 0.5 - Math.floor(i / 21) / 10)));
    expect(Math.max(...errors)).toBeLessThan(1e-13);
  });
});

describe("contourSegments", () => {
  it("traces the whole of a circle", () => {
    const bowl = chebyshevField((x, y) => x * x + y * y, [-50, 50], [-50, 50]);
    const segments = contourSegments(resample(bowl, 101, 101), [30.3 ** 2]);
    const length = segments.reduce((sum, [a, b]) => sum + Math.hypot(a[0] - b[0], a[1] - b[1]), 0);
    expect(length / (2 * Math.PI * 30.3)).toBeCloseTo(1, 3);
    for (const [x, y] of segments.flat()) expect(Math.hypot(x - 50, y - 50)).toBeCloseTo(30.3, 1);
  });

  it.each([0.5, -0.5])("keeps the two branches of the level %d apart at a saddle", (level) => {
    const segments = contourSegments({ width: 2, height: 2, values: Float64Array.of(1, -1, -1, 1) }, [level]);
    expect(segments.map(([a, b]) => Math.abs(a[0] - b[0]))).toEqual([0.25, 0.25]);
  });
});

describe("symmetricScale", () => {
  const ramp = Float64Array.from({ length: 1001 }, (_, i) => (i - 500) / 130);

  it("covers the whole of a smooth field", () => {
    expect(symmetricScale(ramp)).toMatchObject({ range: [-4, 4], clipped: { low: false, high: false } });
  });

  it("clips a singular corner, and says at which end", () => {
    const scale = symmetricScale(Float64Array.of(...ramp, -4000));
    expect(scale).toMatchObject({ range: [-4, 4], clipped: { low: true, high: false } });
  });
});

describe("streamlineLevels", () => {
  it("has levels inside an eddy that is a thousand times weaker than the main vortex", () => {
    const cells = (x: number, y: number): number => Math.sin(Math.PI * x) * Math.sin(Math.PI * y) * Math.exp(-7 * x);
    const raster = resample(chebyshevField(cells, [0, 2]), 200, 100);
    const centre = Math.min(...raster.values);
    const { even, eddies } = streamlineLevels(raster);
    expect(even.every((level) => level > 0)).toBe(true);
    expect(eddies.filter((level) => centre < level && level < 0)).toHaveLength(3);
  });
});
