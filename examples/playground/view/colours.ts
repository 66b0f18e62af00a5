import { interpolateRdBu } from "d3-scale-chromatic";

/** Blue for negative values, red for positive ones. The middle entry is zero. */
export const RAMP: readonly string[] = Array.from({ length: 255 }, (_, i) => interpolateRdBu(1 - i / 254));
const CHANNELS = Uint8Array.from(RAMP.flatMap((colour) => [...(colour.match(/\d+/g) ?? []).map(Number), 255]));
const PIXELS = new Uint32Array(CHANNELS.buffer);

/** The magnitude at which colours saturate. Peaks that cover little area, such as singular corners, are clipped. */
export function colourLimit(values: Float64Array): { limit: number; clipped: boolean } {
  const step = Math.floor(values.length / 4096) | 1;
  const sample = new Float64Array(Math.ceil(values.length / step)).map((_, i) => Math.abs(values[i * step])).sort();
  const bulk = sample[Math.floor(0.95 * (sample.length - 1))];
  let peak = 0;
  for (let i = 0; i < values.length; i++) peak = Math.max(peak, Math.abs(values[i]));
  const clipped = bulk > 1e-4 * peak && peak > 4 * bulk;
  return { limit: clipped ? bulk : peak || 1, clipped };
}

export function paint(values: Float64Array, limit: number, image: ImageData): void {
  const pixels = new Uint32Array(image.data.buffer);
  const scale = 127 / limit;
  for (let i = 0; i < values.length; i++) pixels[i] = PIXELS[Math.max(0, Math.min(254, 127.5 + scale * values[i])) | 0];
}
