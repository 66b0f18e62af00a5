import type { Box, Canvas, Colour, Pen, Point } from "./canvas.js";
import { drawText, textWidth } from "./text.js";
import { fraction, logTicks, type Range, type Tick, ticks } from "./ticks.js";

export interface Axis {
  name: string;
  range: Range;
  /** Whether `range` holds logarithms to base ten. */
  log?: boolean;
}

export const INK: Colour = [34, 38, 46];
export const RULE: Pen = { colour: INK, width: 1.4 };
export const TICK_LENGTH = 7;
export const LABEL_SIZE = 14;
export const NAME_SIZE = 18;
/** From the frame to its tick labels. */
export const LABEL_GAP = 14;
/** From the frame to the far side of what is written below it. */
export const BOTTOM_MARGIN = 88;

export function widestLabel(marks: readonly Tick[]): number {
  return Math.ceil(Math.max(0, ...marks.map(({ label }) => textWidth(label, LABEL_SIZE))));
}

export function verticalTicks(range: Range, height: number): Tick[] {
  return ticks(range, Math.max(3, Math.min(8, height / 45)));
}

export function axisTicks({ range, log }: Axis, height: number): Tick[] {
  return log ? logTicks(range, 8) : verticalTicks(range, height);
}

function horizontalTicks({ range, log }: Axis, width: number): Tick[] {
  if (log) return logTicks(range, 8);
  const room = widestLabel(ticks(range, 8)) + 2 * LABEL_GAP;
  return ticks(range, Math.max(2, Math.min(8, width / room)));
}

/** The centre of the row of pixels that shows `value`. */
export function rowOf(value: number, range: Range, box: Box): number {
  return box.top + 0.5 + Math.round((1 - fraction(value, range)) * (box.height - 1));
}

/** The room that a vertical axis needs to the left of its frame. */
export function leftMargin(vertical: Axis, height: number): number {
  return LABEL_GAP + widestLabel(axisTicks(vertical, height)) + 62;
}

/** Draws a frame through the outermost pixels of `box`, with ticks, labels and names to the left and below. */
export function drawAxes(canvas: Canvas, box: Box, horizontal: Axis, vertical: Axis): void {
  const [left, top] = [box.left + 0.5, box.top + 0.5];
  const [right, bottom] = [left + box.width - 1, top + box.height - 1];
  const lines: Point[][] = [];
  const rule = (x0: number, y0: number, x1: number, y1: number): void => {
    lines.push([
      [x0, y0],
      [x1, y1],
    ]);
  };
  for (const x of [left, right]) rule(x, top, x, bottom);
  for (const y of [top, bottom]) rule(left, y, right, y);

  const labelStyle = { size: LABEL_SIZE, colour: INK };
  for (const { value, label } of horizontalTicks(horizontal, box.width)) {
    const x = left + Math.round(fraction(value, horizontal.range) * (box.width - 1));
    rule(x, bottom, x, bottom + TICK_LENGTH);
    drawText(canvas, label, [x, bottom + LABEL_GAP + LABEL_SIZE / 2 + 2], { ...labelStyle, align: "middle" });
  }
  const marks = axisTicks(vertical, box.height);
  for (const { value, label } of marks) {
    const y = rowOf(value, vertical.range, box);
    rule(left, y, left - TICK_LENGTH, y);
    drawText(canvas, label, [left - LABEL_GAP, y], { ...labelStyle, align: "end" });
  }
  canvas.stroke(lines, RULE);

  const nameStyle = { size: NAME_SIZE, colour: INK, align: "middle" } as const;
  drawText(canvas, horizontal.name, [(left + right) / 2, bottom + 54], nameStyle);
  const beside: Point = [left - LABEL_GAP - widestLabel(marks) - 28, (top + bottom) / 2];
  drawText(canvas, vertical.name, beside, { ...nameStyle, upright: vertical.name.length > 1 });
}
