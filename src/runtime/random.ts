// A counter-based generator: a value depends on its keys alone, so there is no state to save, share or keep in order.

/** The finaliser of MurmurHash3, a bijection in which every bit feels every other. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Uniform in [0, 1), from a seed below 2⁵³ and up to five 32-bit keys. */
export function uniform(seed: number, a: number, b = 0, c = 0, d = 0, e = 0): number {
  let low = mix(seed ^ 0x9e3779b9);
  let high = mix(Math.floor(seed / 4294967296) ^ 0x7f4a7c15);
  for (let round = 0; round < 6; round++) {
    const key = round === 0 ? a : round === 1 ? b : round === 2 ? c : round === 3 ? d : round === 4 ? e : 0;
    high = mix((high + low) ^ key);
    low = mix(low + high + round);
  }
  return ((high >>> 0) * 2097152 + (low >>> 11)) / 9007199254740992;
}
