/** Comments, the four kinds of string, bare words, and any other single character. */
const TOKEN = /#.*|"""(?:\\[\s\S]|[^\\])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|[\w-]+|[^ \t\r]/g;

/** A longer key gets no line: it would be copied for every key within it. */
const LONGEST_KEY = 160;

/**
 * The line on which each dotted key of a valid TOML text first appears. The parser keeps no positions, and
 * messages need them.
 */
export function keyLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  /** The key of each inline table or array that is open. */
  const open: { bracket: string; path: string[] }[] = [];
  let table: string[] = [];
  let path: string[] = [];
  let reading: "key" | "header" | "value" = "key";
  let line = 1;

  for (const [token] of text.matchAll(TOKEN)) {
    const inner = open.at(-1);
    if (token === "\n") {
      if (reading === "header") table = path;
      if (inner === undefined) [reading, path] = ["key", table];
    } else if (token === "[" && reading !== "value") {
      [reading, path] = ["header", []];
    } else if (token === "[" || token === "{") {
      open.push({ bracket: token, path });
      if (token === "{") reading = "key";
    } else if (inner !== undefined && (token === "]" || token === "}")) {
      open.pop();
      [reading, path] = ["value", inner.path];
    } else if (token === "," && inner?.bracket === "{") {
      [reading, path] = ["key", inner.path];
    } else if (token === "=") {
      reading = "value";
    } else if (reading !== "value" && /^[\w"'-]/.test(token)) {
      path = [...path, token.replace(/^["']|["']$/g, "")];
      const isShort = path.every((part) => part.length <= LONGEST_KEY);
      if (isShort && !lines.has(path.join("."))) lines.set(path.join("."), line);
    }
    line += token.split("\n").length - 1;
  }
  return lines;
}
