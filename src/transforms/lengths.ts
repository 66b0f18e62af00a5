// How a length is split into passes. The costs are fixed, never timed, so that every host rounds alike.

/** Relative time per value of a pass of each radix that has a butterfly of its own. */
const COSTS: readonly (readonly [number, number])[] = [
  [12, 1.12],
  [8, 0.95],
  [6, 0.85],
  [5, 0.97],
  [4, 0.72],
  [3, 0.68],
  [2, 0.58],
];
/** Above this prime, the O(p²) butterfly loses to Bluestein's algorithm. */
const LARGEST_PRIME = 43;

function cheapest(length: number, first: number): { cost: number; radices: number[] } {
  let best = { cost: length === 1 ? 0 : Number.POSITIVE_INFINITY, radices: [] as number[] };
  if (length === 1 || first === COSTS.length) return best;
  const [radix, each] = COSTS[first];
  for (let rest = length, count = 0; Number.isInteger(rest); rest /= radix, count++) {
    const { cost, radices } = cheapest(rest, first + 1);
    if (cost + count * each < best.cost)
      best = { cost: cost + count * each, radices: [...radices, ...Array(count).fill(radix)] };
  }
  return best;
}

/** The radices of the passes, or undefined if a prime factor is too large. The last pass, which has no twiddles, is the largest. */
export function radicesOf(length: number): number[] | undefined {
  const primes: number[] = [];
  let rest = length;
  for (let prime = 7; prime <= LARGEST_PRIME; prime += 2) {
    for (; prime % 3 !== 0 && prime % 5 !== 0 && rest % prime === 0; rest /= prime) primes.push(prime);
  }
  const { cost, radices } = cheapest(rest, 0);
  return Number.isFinite(cost) ? [...primes, ...radices] : undefined;
}

/** The least length from `least` up with no prime factor above 5. */
export function smoothLength(least: number): number {
  let best = Number.POSITIVE_INFINITY;
  for (let fives = 1; fives < 5 * Math.max(least, 1); fives *= 5) {
    for (let odd = fives; odd < 3 * Math.max(least, 1); odd *= 3) {
      let length = odd;
      while (length < least) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}
