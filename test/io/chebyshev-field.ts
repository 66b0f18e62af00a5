import type { Field } from "../../src/case/types.js";

type Interval = [number, number];

function nodes([low, high]: Interval, count: number): Float64Array {
  const node = (j: number): number => low + ((high - low) * (1 - Math.cos((Math.PI * j) / (count - 1)))) / 2;
  return Float64Array.from({ length: count }, (_, j) => node(j));
}

/** A function sampled on 25 × 20 Chebyshev points. */
export function chebyshevField(
  f: (x: number, y: number) => number,
  xs: Interval = [0, 1],
  ys: Interval = [0, 1],
): Field {
  const coords = { x: nodes(xs, 25), y: nodes(ys, 20) };
  const data = Float64Array.from([...coords.y].flatMap((y) => [...coords.x].map((x) => f(x, y))));
  return { name: "vorticity", dims: ["y", "x"], shape: [20, 25], coords, data };
}
