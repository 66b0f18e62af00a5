import type { Canvas, Colour, Point } from "./canvas.js";
import { CAPITAL_HEIGHT, GLYPHS, MISSING_GLYPH } from "./glyphs.js";

export interface TextStyle {
  /** The height of a capital, in pixels. */
  size: number;
  colour: Colour;
  /** Which part of the text lies on the anchor. Default `"start"`. */
  align?: "start" | "middle" | "end";
  /** Reads from bottom to top. */
  upright?: boolean;
}

const LETTER_GAP = 3.4;
const SPACE_WIDTH = 2.6;
/** All digits are equally wide, so that a changing number does not shake. */
const DIGIT_WIDTH = 8;
const DEGREES_PER_SEGMENT = 10;

function trace(item: string): Point[] {
  const [x, y, radiusX, radiusY, from, to] = item.split(",").map(Number);
  if (radiusX === undefined) return [[x, y]];
  const segments = Math.ceil(Math.abs(to - from) / DEGREES_PER_SEGMENT);
  return Array.from({ length: segments + 1 }, (_, i): Point => {
    const angle = ((from + ((to - from) * i) / segments) * Math.PI) / 180;
    return [x + radiusX * Math.cos(angle), y + radiusY * Math.sin(angle)];
  });
}

/** The strokes of a line of text, in glyph coordinates. */
function layOut(text: string): { strokes: Point[][]; width: number } {
  const strokes: Point[][] = [];
  let cursor = 0;
  // Accents are dropped, since the bare letter reads better than a box.
  for (const character of text.normalize("NFD").replace(/\p{Mark}/gu, "")) {
    if (character === " ") {
      cursor += SPACE_WIDTH + LETTER_GAP;
      continue;
    }
    const glyph = (GLYPHS[character] ?? MISSING_GLYPH).split("|").map((stroke) => stroke.split(" ").flatMap(trace));
    strokes.push(...glyph.map((stroke) => stroke.map(([x, y]): Point => [cursor + x, y])));
    cursor += (/\d/.test(character) ? DIGIT_WIDTH : Math.max(...glyph.flat().map(([x]) => x))) + LETTER_GAP;
  }
  return { strokes, width: Math.max(0, cursor - LETTER_GAP) };
}

export function textWidth(text: string, size: number): number {
  return (layOut(text).width * size) / CAPITAL_HEIGHT;
}

/** The text, cut short with dots if it is wider than `width`. */
export function fitText(text: string, size: number, width: number): string {
  if (textWidth(text, size) <= width) return text;
  let kept = "";
  for (const character of text) {
    if (textWidth(`${kept}${character}...`, size) > width) break;
    kept += character;
  }
  return `${kept}...`;
}

/** Draws one line of text, with the anchor halfway up its capitals. */
export function drawText(canvas: Canvas, text: string, [anchorX, anchorY]: Point, style: TextStyle): void {
  const { strokes, width } = layOut(text);
  const scale = style.size / CAPITAL_HEIGHT;
  const shift = { start: 0, middle: width / 2, end: width }[style.align ?? "start"];
  const place = ([x, y]: Point): Point => {
    const [along, up] = [scale * (x - shift), scale * (y - CAPITAL_HEIGHT / 2)];
    return style.upright ? [anchorX - up, anchorY - along] : [anchorX + along, anchorY - up];
  };
  canvas.stroke(
    strokes.map((stroke) => stroke.map(place)),
    { colour: style.colour, width: 1.55 * scale },
  );
}
