// Times the same work on both back ends.
import { type Case, createFlow } from "whorl";
import { createMatrixProduct } from "whorl/linalg";
import { createChebyshevTransform, createFft } from "whorl/transforms";
import type { Backend, Lap } from "./messages.js";

type Entrant = (backend: Backend) => Promise<{ call(): unknown; dispose(): void }>;

/** Milliseconds per call in the best of four rounds. The first warms the compiler. */
async function time(entrant: Entrant, backend: Backend): Promise<number> {
  const { call, dispose } = await entrant(backend);
  let best = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 4; round++) {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < 60; calls++) call();
    best = Math.min(best, (performance.now() - start) / calls);
  }
  dispose();
  return best;
}

const signal = (length: number): Float64Array => Float64Array.from({ length }, (_, i) => (i % 17) - 8);

export async function* race(source: Case): AsyncGenerator<Lap> {
  const entrants: Record<string, Entrant> = {
    async "Time step"(backend) {
      const flow = await createFlow(source, { backend, onWarning() {} });
      flow.step(4);
      return { call: () => flow.step(), dispose: () => flow.dispose() };
    },
    async "Matrix product, 128²"(backend) {
      const { left, right, result, multiply, dispose } = await createMatrixProduct({
        rows: 128,
        depth: 128,
        columns: 128,
        backend,
      });
      for (const factor of [left, right]) factor.set(signal(factor.length));
      return { call: () => multiply(left, right, result), dispose };
    },
    async "FFT, 128²"(backend) {
      const { values, spectrum, forward, dispose } = await createFft({ shape: [128, 128], backend });
      const input = signal(values.length);
      return { call: () => forward(input, spectrum), dispose };
    },
    async "Chebyshev, 129²"(backend) {
      const { values, spectrum, forward, dispose } = await createChebyshevTransform({ shape: [129, 129], backend });
      const input = signal(values.length);
      return { call: () => forward(input, spectrum), dispose };
    },
  };
  for (const [task, entrant] of Object.entries(entrants))
    yield { type: "lap", task, wasm: await time(entrant, "wasm"), js: await time(entrant, "js") };
}
