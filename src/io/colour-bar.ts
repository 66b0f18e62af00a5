import { INK, LABEL_GAP, LABEL_SIZE, NAME_SIZE, RULE, rowOf, TICK_LENGTH, verticalTicks, widestLabel } from "./axes.js";
import type { Box, Canvas, Point } from "./canvas.js";
import { type ColourScale, colourOf } from "./colour-scale.js";
import { drawText } from "./text.js";

const BAR_WIDTH = 25;
const TIP_HEIGHT = 22;

/** The part of `area` that spans the scale's range, between the tips. */
function barWithin(area: Omit<Box, "width">, { clipped }: ColourScale): Box {
  const [above, below] = [clipped.high ? TIP_HEIGHT : 0, clipped.low ? TIP_HEIGHT : 0];
  return { left: area.left, top: area.top + above, width: BAR_WIDTH, height: area.height - above - below };
}

/** The room that a colour bar needs, with its labels and name. */
export function colourBarWidth(scale: ColourScale, height: number): number {
  const bar = barWithin({ left: 0, top: 0, height }, scale);
  return BAR_WIDTH + LABEL_GAP + widestLabel(verticalTicks(scale.range, bar.height)) + 62;
}

/** Draws a vertical colour bar. An end is pointed where the data goes beyond it. */
export function drawColourBar(canvas: Canvas, area: Omit<Box, "width">, scale: ColourScale, name: string): void {
  const bar = barWithin(area, scale);
  const [low, high] = scale.range;
  const centre = bar.left + BAR_WIDTH / 2;
  for (let y = area.top; y < area.top + area.height; y++) {
    const row = y - bar.top;
    const intoTip = Math.max(0, -row, row - (bar.height - 1));
    const inset = Math.round(((BAR_WIDTH - 1) / 2) * (intoTip / TIP_HEIGHT));
    const colour = colourOf(high - ((high - low) * row) / (bar.height - 1), scale);
    canvas.paint({ left: bar.left + inset, top: y, width: BAR_WIDTH - 2 * inset, height: 1 }, () => colour);
  }

  const [left, right] = [bar.left + 0.5, bar.left + BAR_WIDTH - 0.5];
  const [top, bottom] = [bar.top + 0.5, bar.top + bar.height - 0.5];
  const lines: Point[][] = [
    [
      [left, top],
      [centre, area.top + 0.5],
      [right, top],
      [right, bottom],
      [centre, area.top + area.height - 0.5],
      [left, bottom],
      [left, top],
    ],
  ];
  const marks = verticalTicks(scale.range, bar.height);
  for (const { value, label } of marks) {
    const y = rowOf(value, scale.range, bar);
    lines.push([right, right + TICK_LENGTH].map((x): Point => [x, y]));
    drawText(canvas, label, [right + LABEL_GAP, y], { size: LABEL_SIZE, colour: INK });
  }
  canvas.stroke(lines, RULE);
  const beside: Point = [right + LABEL_GAP + widestLabel(marks) + 26, (top + bottom) / 2];
  drawText(canvas, name, beside, { size: NAME_SIZE, colour: INK, align: "middle", upright: true });
}
