import { cpus } from "node:os";
import { Bench } from "tinybench";
import type { Backend } from "../runtime/heap.js";
import { BENCH_CASES, type BenchCase } from "./bench-cases.js";

export interface BenchRow extends Omit<BenchCase, "prepare"> {
  /** The median time of one call. */
  seconds: Record<Backend, number>;
  speedup: number;
}

const TOTAL_MILLISECONDS = 9000;
const WARM_UP_SHARE = 0.3;

async function medianSeconds({ name, prepare }: BenchCase, backend: Backend, milliseconds: number): Promise<number> {
  const { run, dispose } = await prepare(backend);
  try {
    const warmupTime = WARM_UP_SHARE * milliseconds;
    const bench = new Bench({
      time: milliseconds - warmupTime,
      iterations: 3,
      warmupTime,
      warmupIterations: 1,
      throws: true,
    });
    const [{ result }] = bench.add(name, run, { async: false }).runSync();
    if (result.state !== "completed") throw new Error(`The benchmark "${name}" ended as ${result.state}.`);
    return result.latency.p50 / 1000;
  } finally {
    dispose();
  }
}

/** Times every case on both back ends. The cases share the time equally. */
export async function* measureCases(milliseconds: number): AsyncGenerator<BenchRow> {
  const each = milliseconds / (2 * BENCH_CASES.length);
  for (const benchCase of BENCH_CASES) {
    const { group, name, size } = benchCase;
    const js = await medianSeconds(benchCase, "js", each);
    const wasm = await medianSeconds(benchCase, "wasm", each);
    yield { group, name, size, seconds: { js, wasm }, speedup: js / wasm };
  }
}

function formatTime(seconds: number): string {
  return seconds < 1e-3 ? `${(1e6 * seconds).toFixed(1)} µs` : `${(1e3 * seconds).toFixed(2)} ms`;
}

function formatLine(name: string, size: string, ...figures: string[]): string {
  const width = (key: "name" | "size"): number => 2 + Math.max(...BENCH_CASES.map((each) => each[key].length));
  return name.padEnd(width("name")) + size.padEnd(width("size")) + figures.map((text) => text.padStart(11)).join("");
}

export function formatRow({ name, size, seconds, speedup }: BenchRow): string {
  return formatLine(name, size, formatTime(seconds.js), formatTime(seconds.wasm), `${speedup.toFixed(1)}×`);
}

export async function runBench({ json = false }: { json?: boolean }): Promise<void> {
  const machine = { cpu: cpus()[0]?.model.trim() ?? process.arch, node: process.versions.node };
  if (!json) console.log(`${machine.cpu}, Node ${machine.node}, one thread. Median time per call.`);
  const rows: BenchRow[] = [];
  for await (const row of measureCases(TOTAL_MILLISECONDS)) {
    if (!json && row.group !== rows.at(-1)?.group) {
      console.log(`\n${formatLine(row.group === "kernel" ? "Kernel" : "Solver", "Size", "JS", "WASM", "Speed-up")}`);
    }
    if (!json) console.log(formatRow(row));
    rows.push(row);
  }
  if (json) console.log(JSON.stringify({ ...machine, rows }, null, 2));
}
