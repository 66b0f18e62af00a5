import type { Field } from "../../src/io/index.js";

export const walls = (count: number, low: number, high: number): Float64Array =>
  Float64Array.from(
    { length: count },
    (_, j) => low + ((high - low) * (1 - Math.cos((Math.PI * j) / (count - 1)))) / 2,
  );
export const turn = (count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / count);

type Point = Record<string, number>;

/** A function on the grid of `coords`, whose first axis is the slowest. */
export function sampledField(name: string, coords: Record<string, Float64Array>, f: (point: Point) => number): Field {
  const dims = Object.keys(coords);
  let points: Point[] = [{}];
  for (const axis of dims)
    points = points.flatMap((point) => [...coords[axis]].map((at) => ({ ...point, [axis]: at })));
  return { name, dims, shape: dims.map((axis) => coords[axis].length), coords, data: Float64Array.from(points, f) };
}
