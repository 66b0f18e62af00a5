/** The fewest insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

const LONGEST_NAME = 64;

function withoutStyle(name: string): string {
  return name.slice(0, LONGEST_NAME).toLowerCase().replace(/[-_ ]/g, "");
}

/** ` Did you mean "x"?` for the nearest of `names`, or nothing if none is near. */
export function suggest(given: string, names: readonly string[]): string {
  const typed = withoutStyle(given);
  let best: string | undefined;
  let bestDistance = Number.POSITIVE_INFINITY;
  for (const name of names) {
    const candidate = withoutStyle(name);
    const distance = editDistance(typed, candidate);
    const near = distance <= Math.floor(Math.max(typed.length, candidate.length) / 3);
    const abbreviated = typed.length >= 3 && candidate.startsWith(typed);
    if ((near || abbreviated) && distance < bestDistance) [best, bestDistance] = [name, distance];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}
