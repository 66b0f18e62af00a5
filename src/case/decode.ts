import { describeValue } from "../runtime/describe.js";
import { WhorlError } from "../runtime/error.js";

export const MAX_FILE_SIZE = 1_000_000;

/** Bytes 0x80 to 0x9F, where Windows-1252 departs from Latin-1. Some versions of Node decode them wrongly. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** By the byte-order mark or, where there is none, by the zero byte of a first character in ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
    return Array.from(bytes.subarray(start), (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  }
}

/** The text of a case file, with LF line ends and no byte-order mark. */
export function decodeText(source: string | Uint8Array | ArrayBuffer, label: string): string {
  const given = source instanceof ArrayBuffer ? new Uint8Array(source) : source;
  if (typeof given !== "string" && !(given instanceof Uint8Array)) {
    throw new WhorlError("INVALID_ARGUMENT", `expected text or bytes; got ${describeValue(given)}.`, { key: "source" });
  }
  if (given.length > MAX_FILE_SIZE) {
    throw new WhorlError("INVALID_CASE", `${label}: expected a case file of at most 1 MB; this is larger.`);
  }
  const text = typeof given === "string" ? given : decodeBytes(given);
  if (text.includes("\0")) {
    throw new WhorlError("INVALID_CASE", `${label}: expected text in UTF-8, UTF-16 or Windows-1252; got binary data.`);
  }
  // DOS tools end a file with Ctrl-Z.
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return body.replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}
