import { encode } from "fast-png";

/** Red, green and blue, from 0 to 255. */
export type Colour = readonly [number, number, number];
/** Pixels from the top left corner; the centre of the first pixel is (0.5, 0.5). */
export type Point = readonly [x: number, y: number];
export type Polyline = readonly Point[];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Pen {
  colour: Colour;
  width: number;
  /** Default 1. */
  opacity?: number;
}

/** An opaque RGB raster. Whatever falls outside it is dropped. */
export class Canvas {
  readonly pixels: Uint8ClampedArray;
  /** How much of each pixel the stroke in progress covers; zero between strokes. */
  private readonly coverage: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8ClampedArray(3 * width * height).fill(255);
    this.coverage = new Float32Array(width * height);
  }

  /** Colours a box of whole pixels. `shade` is given the column and row within the box. */
  paint(box: Box, shade: (column: number, row: number) => Colour): void {
    for (let y = Math.max(0, box.top); y < Math.min(this.height, box.top + box.height); y++) {
      for (let x = Math.max(0, box.left); x < Math.min(this.width, box.left + box.width); x++) {
        this.pixels.set(shade(x - box.left, y - box.top), 3 * (y * this.width + x));
      }
    }
  }

  /** Draws anti-aliased lines with round ends, as one shape: joints and crossings are no darker than the rest. */
  stroke(lines: readonly Polyline[], { colour, width, opacity = 1 }: Pen): void {
    const touched: number[] = [];
    for (const line of lines) {
      for (let i = 1; i < line.length; i++) this.cover(line[i - 1], line[i], width / 2 + 0.5, touched);
    }
    for (const pixel of touched) {
      const alpha = opacity * this.coverage[pixel];
      for (let channel = 0; channel < 3; channel++) {
        this.pixels[3 * pixel + channel] += alpha * (colour[channel] - this.pixels[3 * pixel + channel]);
      }
      this.coverage[pixel] = 0;
    }
  }

  toPng(): Uint8Array {
    return encode({ width: this.width, height: this.height, data: this.pixels, channels: 3 }, { zlib: { level: 6 } });
  }

  /** Coverage falls linearly with distance from the segment, over the last pixel before `reach`. */
  private cover([x0, y0]: Point, [x1, y1]: Point, reach: number, touched: number[]): void {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const lengthSquared = dx * dx + dy * dy || 1;
    const right = Math.min(this.width, Math.max(x0, x1) + reach);
    const bottom = Math.min(this.height, Math.max(y0, y1) + reach);
    for (let y = Math.max(0, Math.floor(Math.min(y0, y1) - reach)); y < bottom; y++) {
      for (let x = Math.max(0, Math.floor(Math.min(x0, x1) - reach)); x < right; x++) {
        const offsetX = x + 0.5 - x0;
        const offsetY = y + 0.5 - y0;
        const along = Math.max(0, Math.min(1, (offsetX * dx + offsetY * dy) / lengthSquared));
        const covered = Math.min(1, reach - Math.hypot(offsetX - along * dx, offsetY - along * dy));
        const pixel = y * this.width + x;
        if (covered > this.coverage[pixel]) {
          if (this.coverage[pixel] === 0) touched.push(pixel);
          this.coverage[pixel] = covered;
        }
      }
    }
  }
}
