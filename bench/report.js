// One line for each figure, beside the bar that it must meet.

export const figure = (value) => String(Number(value.toPrecision(3)));

/** `bar` is `{ least }` or `{ most }`. A miss fails the run. */
export function report(label, value, { least, most, detail = "" } = {}) {
  const met = !(value < least || value > most);
  const bar = least !== undefined ? `≥ ${least}` : most !== undefined ? `≤ ${most}` : "";
  const verdict = bar === "" ? "" : met ? "met" : "MISSED";
  console.log(`${label.padEnd(62)} ${figure(value).padStart(7)}  ${bar.padEnd(7)} ${verdict.padEnd(6)} ${detail}`);
  if (!met) process.exitCode = 1;
}

export function skip(label, reason) {
  console.log(`${label.padEnd(62)} skipped: ${reason}`);
}
