import type { RectangleWall } from "../../../src/case/types.js";

export const WALLS: readonly RectangleWall[] = ["left", "right", "bottom", "top"];

/** Every subset of the walls, the empty one first. */
export const MIXTURES: RectangleWall[][] = Array.from({ length: 16 }, (_, bits) =>
  WALLS.filter((_, k) => bits & (1 << k)),
);

export function eachWall<Value>(value: (wall: RectangleWall) => Value): Record<RectangleWall, Value> {
  return Object.fromEntries(WALLS.map((wall) => [wall, value(wall)])) as Record<RectangleWall, Value>;
}
