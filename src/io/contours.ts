import type { Point, Polyline } from "./canvas.js";
import type { Raster } from "./resample.js";

/** The corners of a cell, in order around it. */
const CORNERS: readonly Point[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

function cellSegments(column: number, row: number, corners: readonly number[], level: number): Polyline[] {
  const crossings = CORNERS.flatMap(([x, y], i): Point[] => {
    const next = (i + 1) % 4;
    if (corners[i] > level === corners[next] > level) return [];
    const share = (level - corners[i]) / (corners[next] - corners[i]);
    return [[column + x + share * (CORNERS[next][0] - x), row + y + share * (CORNERS[next][1] - y)]];
  });
  if (crossings.length === 2) return [crossings];
  // A saddle: the value at the centre decides which pair of corners is connected.
  const centre = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
  if (centre > level !== corners[0] > level) crossings.push(...crossings.splice(0, 1));
  return [crossings.slice(0, 2), crossings.slice(2)];
}

/** The level lines of a raster by marching squares, as separate segments in (column, row) coordinates. */
export function contourSegments({ width, height, values }: Raster, levels: readonly number[]): Polyline[] {
  const segments: Polyline[] = [];
  for (let row = 0; row < height - 1; row++) {
    for (let column = 0; column < width - 1; column++) {
      const at = row * width + column;
      const corners = [values[at], values[at + 1], values[at + width + 1], values[at + width]];
      const low = Math.min(corners[0], corners[1], corners[2], corners[3]);
      const high = Math.max(corners[0], corners[1], corners[2], corners[3]);
      for (const level of levels) {
        if (low <= level && level < high) segments.push(...cellSegments(column, row, corners, level));
      }
    }
  }
  return segments;
}
