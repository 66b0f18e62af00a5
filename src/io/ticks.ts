/** Lowest and highest value. */
export type Range = readonly [number, number];

export interface Tick {
  value: number;
  label: string;
}

/** The least number that is at least `value` (positive) and is one of `mantissas` times a power of ten. */
export function roundUp(value: number, mantissas: readonly number[] = [1, 2, 5]): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * (mantissas.find((mantissa) => mantissa * decade >= value * (1 - 1e-9)) ?? 10);
}

/** Round values within a range that is not empty, dividing it into at most `intervals`. */
export function ticks([low, high]: Range, intervals: number): Tick[] {
  const step = roundUp((high - low) / intervals);
  const first = Math.ceil(low / step - 1e-9);
  const last = Math.floor(high / step + 1e-9);
  const stepExponent = Math.floor(Math.log10(step) + 1e-9);
  const exponent = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))) + 1e-9);
  const format = (value: number): string => {
    if (value === 0) return "0";
    if (exponent >= -3 && exponent < 5) return value.toFixed(Math.max(0, -stepExponent));
    const digits = value.toExponential(Math.max(0, exponent - stepExponent));
    return digits.replace(/\.?0*e\+?/, "e");
  };
  return Array.from({ length: last - first + 1 }, (_, i): Tick => {
    const value = (first + i) * step;
    return { value, label: format(value).replaceAll("-", "−") };
  });
}

/** Where a value lies in a range: 0 at its low end and 1 at its high end. */
export function fraction(value: number, [low, high]: Range): number {
  return (value - low) / (high - low);
}

export function extent(values: Iterable<number>): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}
