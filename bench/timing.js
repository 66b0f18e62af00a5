// Times tasks in alternation, so that a slow spell of the machine falls on all of them alike.
import { Bench } from "tinybench";

const ROUNDS = 3;

/** The best time of each task, in ms. Short tasks are timed in batches of about 2 ms, well above the clock's grain. */
export function bestTimes(tasks, milliseconds = 200) {
  const best = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      task();
      const start = performance.now();
      task();
      const batch = Math.ceil(2 / Math.max(performance.now() - start, 1e-3));
      const bench = new Bench({ time: milliseconds, iterations: 2, warmupTime: 30, warmupIterations: 1, throws: true });
      bench.add(name, () => repeat(task, batch), { async: false });
      const [{ result }] = bench.runSync();
      best[name] = Math.min(best[name] ?? Number.POSITIVE_INFINITY, result.latency.min / batch);
    }
  }
  return best;
}

function repeat(task, count) {
  for (let i = 0; i < count; i++) task();
}
