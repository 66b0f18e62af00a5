// The container of a checkpoint, as docs/checkpoints.md lays it out.
import { invalidArgument } from "../runtime/arguments.js";
import { crc32 } from "../runtime/checksum.js";
import { WhorlError } from "../runtime/error.js";
import { VERSION } from "../runtime/version.js";
import type { SavedCase } from "./saved-case.js";

export const FORMAT_VERSION = 1;
const MAGIC = "WHORLCKP";
const PREFIX_BYTES = 24;

export interface Checkpoint extends SavedCase {
  /** A single number is an array of one. */
  readonly arrays: ReadonlyMap<string, Float64Array>;
}

export function badCheckpoint(problem: string, cause?: unknown): WhorlError {
  return new WhorlError("INVALID_CHECKPOINT", problem, { key: "checkpoint", cause });
}

export function encodeCheckpoint({ arrays, ...saved }: Checkpoint): Uint8Array {
  const sizes = [...arrays].map(([name, { length }]) => [name, length] as const);
  const header = new TextEncoder().encode(JSON.stringify({ whorl: VERSION, ...saved, arrays: sizes }));
  const headerBytes = 8 * Math.ceil(header.length / 8);
  const bytes = new Uint8Array(sizes.reduce((sum, [, length]) => sum + 8 * length, PREFIX_BYTES + headerBytes + 4));
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setUint32(8, FORMAT_VERSION, true);
  view.setUint32(12, headerBytes, true);
  view.setBigUint64(16, BigInt(bytes.length), true);
  let at = PREFIX_BYTES + headerBytes;
  bytes.fill(0x20, PREFIX_BYTES, at).set(header, PREFIX_BYTES);
  for (const values of arrays.values()) {
    new Float64Array(bytes.buffer, at, values.length).set(values);
    at += values.byteLength;
  }
  view.setUint32(at, crc32(bytes.subarray(0, at)), true);
  return bytes;
}

function checkEnvelope(bytes: Uint8Array): DataView {
  const start = String.fromCharCode(...bytes.subarray(0, MAGIC.length));
  if (bytes.length === 0) throw badCheckpoint("it is empty.");
  if (!MAGIC.startsWith(start)) throw badCheckpoint(`this is not a Whorl checkpoint: it does not start with ${MAGIC}.`);
  if (bytes.length < PREFIX_BYTES + 4) throw badCheckpoint(`it is truncated, after ${bytes.length} bytes.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = Number(view.getBigUint64(16, true));
  if (length !== bytes.length)
    throw badCheckpoint(`it is truncated or damaged: expected ${length} bytes; got ${bytes.length}.`);
  if (crc32(bytes.subarray(0, -4)) !== view.getUint32(length - 4, true))
    throw badCheckpoint("it is damaged: its checksum does not match.");
  const version = view.getUint32(8, true);
  if (version !== FORMAT_VERSION) {
    throw badCheckpoint(
      `it has format version ${version}, and Whorl ${VERSION} reads up to ${FORMAT_VERSION}. Upgrade Whorl.`,
    );
  }
  return view;
}

/** The arrays may be views of `given`. */
export function decodeCheckpoint(given: Uint8Array | ArrayBuffer): Checkpoint {
  const isBuffer = Object.prototype.toString.call(given) === "[object ArrayBuffer]";
  if (!isBuffer && !ArrayBuffer.isView(given))
    throw invalidArgument("checkpoint", "the Uint8Array of flow.checkpoint()", given);
  let bytes = ArrayBuffer.isView(given)
    ? new Uint8Array(given.buffer, given.byteOffset, given.byteLength)
    : new Uint8Array(given);
  if (bytes.byteOffset % 8 !== 0) bytes = bytes.slice();
  let at = PREFIX_BYTES + checkEnvelope(bytes).getUint32(12, true);
  try {
    const header = JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, at)));
    const arrays = new Map<string, Float64Array>();
    for (const [name, length] of header.arrays) {
      if (!Number.isInteger(length)) throw new RangeError(`the length of ${name}`);
      arrays.set(name, new Float64Array(bytes.buffer, bytes.byteOffset + at, length));
      at += 8 * length;
    }
    if (at !== bytes.length - 4) throw new RangeError("the sum of the lengths");
    return { case: header.case, functions: header.functions.map(String), arrays };
  } catch (cause) {
    throw badCheckpoint("its header does not describe its contents.", cause);
  }
}
