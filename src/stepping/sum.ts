import type { Kernels } from "../runtime/kernels.js";
import type { Pointer } from "../runtime/memory.js";

const MOST_TERMS = 12;

/** A weighted sum of arrays, formed in as few passes over memory as the kernels allow. */
export class Sum {
  private readonly weights = new Float64Array(MOST_TERMS);
  private readonly terms = new Int32Array(MOST_TERMS);
  private count = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly length: number,
  ) {}

  add(weight: number, term: Pointer): void {
    if (weight === 0) return;
    this.weights[this.count] = weight;
    this.terms[this.count++] = term;
  }

  /** Writes the sum of the terms added since the last call. There are at least two, and none is `out`. */
  write(out: Pointer): void {
    const { kernels, weights: w, terms: t, length, count } = this;
    for (let i = 0; i < count - 1; ) {
      const taken = count - i > 2 ? 3 : 1;
      if (taken === 1) kernels.combine(out, w[i], t[i], w[i + 1], t[i + 1], length);
      else {
        // With three terms left, the third is given again at no weight.
        const last = Math.min(i + 3, count - 1);
        const weight = last === i + 3 ? w[last] : 0;
        kernels.combineFour(out, w[i], t[i], w[i + 1], t[i + 1], w[i + 2], t[i + 2], weight, t[last], length);
      }
      i += taken;
      w[i] = 1;
      t[i] = out;
    }
    this.count = 0;
  }
}
