import { expect, it } from "vitest";
import { cavityCentreline } from "../../examples/playground/view/centreline.js";
import { rasterise } from "../../examples/playground/view/plane.js";
import { coefficientSpectrum } from "../../examples/playground/view/spectrum.js";
import type { Field, RectangleCase } from "../../src/index.js";

const walled = new Float64Array(9).map((_, j) => (1 - Math.cos((Math.PI * j) / 8)) / 2);
const periodic = (count: number): Float64Array => new Float64Array(count).map((_, j) => j / count);
const wave = (x: number, y: number): number => Math.sin(4 * Math.PI * x) * (2 * (2 * y - 1) ** 2 - 1);

function fieldOf(x: Float64Array, y: Float64Array, value: (x: number, y: number) => number): Field {
  const data = new Float64Array(x.length * y.length).map((_, i) => value(x[i % x.length], y[Math.floor(i / x.length)]));
  return { name: "u", dims: ["y", "x"], shape: [y.length, x.length], coords: { x, y }, data };
}

it.each([
  [periodic(8), walled],
  [periodic(9), walled.map((y) => y * y)],
])("draws a resolved field exactly, top row first (%#)", (x, y) => {
  const exact = (a: number, b: number): number => wave(a, b) + b;
  rasterise(fieldOf(x, y, exact), 7, 5).forEach((value, i) => {
    expect(value).toBeCloseTo(exact(((i % 7) + 0.5) / 7, 1 - (Math.floor(i / 7) + 0.5) / 5), 11);
  });
});

it("finds a single mode along each axis", () => {
  const spectra = coefficientSpectrum(fieldOf(periodic(8), walled, wave));
  expect(spectra.map(({ y }) => y.length)).toEqual([5, 9]);
  for (const { y } of spectra) for (let k = 0; k < y.length; k++) expect(y[k]).toBeCloseTo(Number(k === 2), 13);
});

it("offers the published centreline only for the published cavity", () => {
  const u = fieldOf(walled, walled, (x, y) => x * y);
  const cavity: RectangleCase = {
    geometry: "rectangle",
    domain: { x: [0, 1], y: [0, 1] },
    points: { x: 9, y: 9 },
    parameters: { Re: 1000 },
    viscosity: "1 / Re",
    walls: { top: { u: 1 } },
  };
  const [computed, published] = cavityCentreline(u, cavity) ?? [];
  expect(computed.y[100]).toBeCloseTo(0.25, 14);
  expect(published.y[0]).toBe(1);
  expect(cavityCentreline(u, { ...cavity, viscosity: 0.01 })).toHaveLength(1);
  expect(cavityCentreline(u, { ...cavity, walls: { top: { u: "x" } } })).toBeUndefined();
  expect(cavityCentreline(u, { ...cavity, walls: { top: { u: 1 }, left: { v: 1 } } })).toBeUndefined();
});
