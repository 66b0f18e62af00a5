import { WhorlError } from "../../runtime/error.js";
import { suggest } from "../../runtime/suggest.js";
import { BAD_INPUT, CommandFailure, RUN_FAILED } from "../failure.js";
import { type Benchmark, type Comparison, errorOf } from "./benchmark.js";
import { BENCHMARKS } from "./benchmarks.js";

export interface VerifyFlags {
  all?: boolean;
  list?: boolean;
  json?: boolean;
}

interface Row extends Comparison {
  benchmark: string;
  error: number;
  passed: boolean;
  source: string;
}

const HEADINGS = ["Benchmark", "Quantity", "Published", "Computed", "Error", "Allowed", "Result", "Source"];
const WIDTHS = [40, 46, 14, 16, 8, 8, 6, 6];

/** A row of a Markdown table. */
const line = (cells: readonly string[]): string => `| ${cells.map((cell, i) => cell.padEnd(WIDTHS[i])).join(" | ")} |`;

function formatRow({
  benchmark,
  quantity,
  published,
  computed,
  error,
  tolerance,
  relative,
  passed,
  source,
}: Row): string {
  const digits = (value: number): string =>
    value !== 0 && Math.abs(value) < 1e-5
      ? Number(value.toPrecision(4)).toExponential()
      : String(Number(value.toPrecision(11)));
  const allowed = `${tolerance.toExponential()}${relative ? " rel" : ""}`;
  return line([
    benchmark,
    quantity,
    digits(published),
    digits(computed),
    error.toExponential(1),
    allowed,
    passed ? "ok" : "MISS",
    source,
  ]);
}

function select(benchmarks: readonly Benchmark[], given: string | undefined, all: boolean): readonly Benchmark[] {
  if (given === undefined) return benchmarks.filter(({ quick }) => quick || all);
  const chosen = benchmarks.filter(({ name }) => `/${name}/`.includes(`/${given.toLowerCase()}/`));
  if (chosen.length > 0) return chosen;
  const names = benchmarks.flatMap(({ name }) => [name.split("/")[0], name]);
  throw new CommandFailure(
    BAD_INPUT,
    `There is no benchmark "${given}".${suggest(given, names)} See whorl verify --list.`,
  );
}

async function rowsOf({ name, source, run }: Benchmark): Promise<Row[]> {
  const comparisons = await run().catch((error: unknown): Comparison[] => {
    if (!(error instanceof WhorlError)) throw error;
    return [{ quantity: error.message, published: Number.NaN, computed: Number.NaN, tolerance: 0 }];
  });
  return comparisons.map((comparison) => {
    const error = errorOf(comparison);
    return { benchmark: name, ...comparison, error, passed: error <= comparison.tolerance, source };
  });
}

/** `whorl verify`. */
export async function verify(
  name: string | undefined,
  flags: VerifyFlags,
  benchmarks: readonly Benchmark[] = BENCHMARKS,
): Promise<void> {
  const chosen = select(benchmarks, name, Boolean(flags.all || flags.list));
  if (flags.list) {
    for (const { name, quick, source } of chosen)
      console.log(`${name.padEnd(WIDTHS[0])} ${quick ? "quick" : "long "}  ${source}`);
    return;
  }
  if (!flags.json) console.log(`${line(HEADINGS)}\n${line(WIDTHS.map((width) => "-".repeat(width)))}`);
  const rows: Row[] = [];
  for (const benchmark of chosen) {
    for (const row of await rowsOf(benchmark)) {
      rows.push(row);
      if (!flags.json) console.log(formatRow(row));
    }
  }
  if (flags.json) console.log(JSON.stringify(rows, null, 2));
  const misses = rows.filter(({ passed }) => !passed).length;
  if (misses > 0) throw new CommandFailure(RUN_FAILED, `${misses} of ${rows.length} values missed.`);
  console.error(`All ${rows.length} values agree.`);
}
