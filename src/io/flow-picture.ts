import type { Field } from "../case/types.js";
import { type Axis, BOTTOM_MARGIN, drawAxes, INK, LABEL_SIZE, leftMargin } from "./axes.js";
import { type Box, Canvas, type Colour, type Pen, type Point } from "./canvas.js";
import { colourBarWidth, drawColourBar } from "./colour-bar.js";
import { colourOf, symmetricScale } from "./colour-scale.js";
import { contourSegments } from "./contours.js";
import { planeAxes, resample } from "./resample.js";
import { streamlineLevels } from "./streamline-levels.js";
import { drawText, fitText, textWidth } from "./text.js";

export interface FlowPicture {
  vorticity: Field;
  streamFunction: Field;
  title: string;
  /** A second, smaller line. */
  subtitle?: string;
}

const SQUARE_SIDE = 800;
const LONGEST_SIDE = 1400;
/** A domain that is more slender than this is stretched. */
const MOST_ASPECT = 8;
const TOP_MARGIN = 100;
const TITLE_SIZE = 21;
const TITLE_MARGIN = 24;
const BAR_GAP = 32;
const FAINT_INK: Colour = [96, 103, 115];
const STREAMLINE: Pen = { colour: [20, 22, 28], width: 1.3, opacity: 0.85 };
const EDDY_STREAMLINE: Pen = { ...STREAMLINE, width: 0.9, opacity: 0.7 };

function plotSize(horizontal: Axis, vertical: Axis): { width: number; height: number } {
  const trueAspect = (horizontal.range[1] - horizontal.range[0]) / (vertical.range[1] - vertical.range[0]);
  const aspect = Math.min(MOST_ASPECT, Math.max(trueAspect, 1 / trueAspect));
  const long = Math.round(Math.min(LONGEST_SIDE, SQUARE_SIDE * Math.sqrt(aspect)));
  const short = Math.round(long / aspect);
  return trueAspect >= 1 ? { width: long, height: short } : { width: short, height: long };
}

function drawStreamlines(canvas: Canvas, box: Box, streamFunction: Field): void {
  const raster = resample(streamFunction, box.width, box.height);
  const place = ([column, row]: Point): Point => [box.left + column + 0.5, box.top + row + 0.5];
  const draw = (levels: number[], pen: Pen): void => {
    const segments = contourSegments(raster, levels).map((segment) => segment.map(place));
    canvas.stroke(segments, pen);
  };
  const { even, eddies } = streamlineLevels(raster);
  draw(even, STREAMLINE);
  draw(eddies, EDDY_STREAMLINE);
}

/** A PNG of vorticity in colour under streamlines, with axes, a title and a colour bar. */
export function flowPicture({ vorticity, streamFunction, title, subtitle = "" }: FlowPicture): Uint8Array {
  const [horizontal, vertical] = planeAxes(vorticity);
  const { width, height } = plotSize(horizontal, vertical);
  const { values } = resample(vorticity, width, height);
  const scale = symmetricScale(values);
  const box: Box = { left: leftMargin(vertical, height), top: TOP_MARGIN, width, height };

  const headingWidth = Math.max(textWidth(title, TITLE_SIZE), textWidth(subtitle, LABEL_SIZE));
  const room = Math.max(
    width + BAR_GAP + colourBarWidth(scale, height) - TITLE_MARGIN,
    Math.min(Math.ceil(headingWidth), SQUARE_SIDE),
  );
  const canvas = new Canvas(box.left + room + TITLE_MARGIN, TOP_MARGIN + height + BOTTOM_MARGIN);

  canvas.paint(box, (column, row) => colourOf(values[row * width + column], scale));
  drawStreamlines(canvas, box, streamFunction);
  drawAxes(canvas, box, horizontal, vertical);
  drawColourBar(canvas, { left: box.left + width + BAR_GAP, top: box.top, height }, scale, "vorticity ω");
  drawText(canvas, fitText(title, TITLE_SIZE, room), [box.left, 36], { size: TITLE_SIZE, colour: INK });
  drawText(canvas, fitText(subtitle, LABEL_SIZE, room), [box.left, 71], { size: LABEL_SIZE, colour: FAINT_INK });
  return canvas.toPng();
}
