import { checkKeys, invalidArgument } from "../runtime/arguments.js";
import { crc32 } from "../runtime/checksum.js";
import { WhorlError } from "../runtime/error.js";
import { joinBytes, utf8, viewOf, words } from "./bytes.js";

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);
/** The chunks that say what the pixel data means. */
const FORMAT = ["IHDR", "PLTE", "tRNS"];

interface Chunk {
  type: string;
  data: Uint8Array;
}

function chunksOf(png: Uint8Array, key: string): Chunk[] {
  if (!ArrayBuffer.isView(png) || SIGNATURE.some((byte, i) => png[i] !== byte))
    throw invalidArgument(key, "a PNG", png);
  const chunks: Chunk[] = [];
  const view = viewOf(png);
  for (let at = SIGNATURE.length; at + 12 <= png.length; ) {
    const end = at + 8 + view.getUint32(at);
    if (end + 4 > png.length || crc32(png.subarray(at + 4, end)) !== view.getUint32(end)) break;
    const type = String.fromCharCode(...png.subarray(at + 4, at + 8));
    if (type === "IEND" && chunks[0]?.type === "IHDR" && chunks[0].data.length === 13) return chunks;
    chunks.push({ type, data: png.subarray(at + 8, end) });
    at = end + 4;
  }
  throw new WhorlError("INVALID_ARGUMENT", "expected a whole PNG; got a truncated or damaged one.", { key });
}

function chunk(type: string, ...data: Uint8Array[]): Uint8Array {
  const body = joinBytes([utf8(type), ...data]);
  return joinBytes([words(body.length - 4), body, words(crc32(body))]);
}

/** An animated PNG that loops, from PNGs of one size and pixel format. Their compressed data is copied as it is. */
export function animatePng(frames: readonly Uint8Array[], options: { framesPerSecond?: number } = {}): Uint8Array {
  checkKeys("options", options, ["framesPerSecond"]);
  const { framesPerSecond = 10 } = options;
  if (typeof framesPerSecond !== "number" || !(framesPerSecond >= 0.01 && framesPerSecond <= 1000)) {
    throw invalidArgument("options.framesPerSecond", "a number from 0.01 to 1000", framesPerSecond);
  }
  if (!Array.isArray(frames) || frames.length === 0) throw invalidArgument("frames", "one PNG or more", frames);
  const images = frames.map((frame, i) => chunksOf(frame, `frames[${i}]`));
  const formatOf = (image: Chunk[]): Uint8Array =>
    joinBytes(image.filter(({ type }) => FORMAT.includes(type)).map(({ type, data }) => chunk(type, data)));
  const sizeOf = ([{ data }]: Chunk[]): string => `${viewOf(data).getUint32(0)} × ${viewOf(data).getUint32(4)}`;
  const format = formatOf(images[0]);
  // The delay is a fraction of two 16-bit numbers.
  const numerator = Math.min(1000, Math.floor(65535 / framesPerSecond));
  const delay = words(numerator * 65536 + Math.round(numerator * framesPerSecond));

  const parts = [SIGNATURE, format, chunk("acTL", words(frames.length, 0))];
  let sequence = 0;
  images.forEach((image, i) => {
    if (formatOf(image).join() !== format.join()) {
      throw invalidArgument(`frames[${i}]`, `the size (${sizeOf(images[0])}) and format of the first`, sizeOf(image));
    }
    parts.push(chunk("fcTL", words(sequence++), image[0].data.subarray(0, 8), words(0, 0), delay, new Uint8Array(2)));
    for (const { type, data } of image) {
      if (type === "IDAT") parts.push(i === 0 ? chunk("IDAT", data) : chunk("fdAT", words(sequence++), data));
    }
  });
  return joinBytes([...parts, chunk("IEND")]);
}
