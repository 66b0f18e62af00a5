// Exact algebra on double Chebyshev series over [−1, 1]², as a reference.

/** Terms c·T_i(x)·T_j(y), as [c, i, j]. */
export type Series = [number, number, number][];

export function evaluate(series: Series, x: number, y: number): number {
  const [a, b] = [Math.acos(x), Math.acos(y)];
  return series.reduce((sum, [c, i, j]) => sum + c * Math.cos(i * a) * Math.cos(j * b), 0);
}

export function sum(...parts: Series[]): Series {
  const terms = new Map<string, Series[number]>();
  for (const [c, i, j] of parts.flat()) terms.set(`${i},${j}`, [c + (terms.get(`${i},${j}`)?.[0] ?? 0), i, j]);
  return [...terms.values()];
}

export function scaled(factor: number, series: Series): Series {
  return series.map(([c, i, j]) => [factor * c, i, j]);
}

/** 2·T_m·T_n = T_{m+n} + T_{|m−n|} */
export function times(left: Series, right: Series): Series {
  const terms: Series = [];
  for (const [c, i, j] of left) {
    for (const [d, k, l] of right) {
      for (const m of [i + k, Math.abs(i - k)])
        for (const n of [j + l, Math.abs(j - l)]) terms.push([(c * d) / 4, m, n]);
    }
  }
  return sum(terms);
}

export function truncated(series: Series, degreeX: number, degreeY: number): Series {
  return series.filter(([, i, j]) => i <= degreeX && j <= degreeY);
}

/** T_n′ = 2n·(T_{n−1} + T_{n−3} + …), with T_0 halved. */
export function slopeX(series: Series): Series {
  const terms: Series = [];
  for (const [c, i, j] of series) for (let k = i - 1; k >= 0; k -= 2) terms.push([(k === 0 ? 1 : 2) * i * c, k, j]);
  return sum(terms);
}

export function slopeY(series: Series): Series {
  const swapped = (terms: Series): Series => terms.map(([c, i, j]) => [c, j, i]);
  return swapped(slopeX(swapped(series)));
}

export function integralX(series: Series): Series {
  const terms: Series = [];
  for (const [c, i, j] of series) {
    terms.push([i === 0 ? c : c / (2 * (i + 1)), i + 1, j]);
    if (i > 1) terms.push([-c / (2 * (i - 1)), i - 1, j]);
  }
  return sum(terms);
}
