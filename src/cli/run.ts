import { join } from "node:path";
import { type ResolvedCase, resolveCase } from "../case/resolve.js";
import type { Case } from "../case/types.js";
import type { Flow, RunResult } from "../flows/types.js";
import { createFlow } from "../index.js";
import { flowPicture } from "../io/flow-picture.js";
import { WhorlError } from "../runtime/error.js";
import type { Backend } from "../runtime/heap.js";
import { type CaseFile, placeInFile, readCaseFile } from "./case-file.js";
import { BAD_INPUT, CommandFailure, RUN_FAILED } from "./failure.js";
import { type Goal, resolveGoal } from "./goal.js";
import { OutputFolder } from "./output-folder.js";
import { showProgress } from "./progress.js";
import { applySetting, type Setting } from "./settings.js";
import { describeEnd, formatNumber, formatSummary, type Summary } from "./summary.js";

export interface RunFlags {
  set?: string[];
  out?: string;
  backend: Backend;
  threads: number;
  json?: boolean;
}

const PICTURE = "vorticity.png";
const SUMMARY = "summary.json";

/** The error's message, led by the flag or the line that its key came from. */
function locatedMessage({ key, message }: WhorlError, file: CaseFile | undefined, settings: Setting[]): string {
  if (key === undefined || file === undefined) return message;
  if (key === "backend" || key === "threads") return `--${message}`;
  const isWithin = (inner: string, outer: string): boolean => `${inner.replace("[", ".")}.`.startsWith(`${outer}.`);
  const setting = settings.findLast((set) => isWithin(key, set.key) || isWithin(set.key, key));
  return `${setting === undefined ? placeInFile(file, key) : `--set ${setting.text}`}: ${message}`;
}

/** Runs with progress on stderr. Ctrl-C ends the run between steps, so that the terminal is left tidy. */
async function advance(flow: Flow, goal: Goal): Promise<RunResult> {
  const display = showProgress(goal, process.stderr);
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once("SIGINT", interrupt);
  try {
    return await flow.run({ ...goal, signal: interruption.signal, onProgress: display.update });
  } finally {
    process.off("SIGINT", interrupt);
    display.stop();
  }
}

function drawFlow(flow: Flow, name: string, resolved: ResolvedCase, result: RunResult): Uint8Array {
  const vorticity = flow.field("vorticity");
  const parameters = Object.entries(resolved.parameters).map(([key, value]) => `${key} = ${formatNumber(value, 5)}`);
  return flowPicture({
    vorticity,
    streamFunction: flow.field("streamFunction"),
    title: [name, ...parameters].join(", "),
    subtitle: `Vorticity and streamlines, ${describeEnd(result)}, ${vorticity.shape.toReversed().join(" × ")} points`,
  });
}

/** `whorl run`. */
export async function runCase(argument: string, flags: RunFlags): Promise<void> {
  const settings: Setting[] = [];
  let file: CaseFile | undefined;
  let folder: OutputFolder | undefined;
  let status: CommandFailure["status"] = BAD_INPUT;
  try {
    file = readCaseFile(argument);
    for (const text of flags.set ?? []) settings.push(applySetting(file.content, text));
    const { run, ...input } = file.content;
    const resolved = resolveCase(input);
    const goal = resolveGoal(run, resolved.parameters);
    folder = flags.out === undefined ? OutputFolder.fresh(file.name) : OutputFolder.at(flags.out);
    folder.checkWritable([PICTURE, SUMMARY]);

    const start = performance.now();
    // Warnings are printed from the run's result, once the progress bar is gone.
    const options = { backend: flags.backend, threads: flags.threads, onWarning: (): void => {} };
    using flow = await createFlow(input as unknown as Case, options);
    status = RUN_FAILED;
    const result = await advance(flow, goal);
    const summary: Summary = {
      ...result,
      diagnostics: flow.diagnostics(),
      seconds: Math.round(performance.now() - start) / 1000,
      files: { picture: join(folder.path, PICTURE), summary: join(folder.path, SUMMARY) },
    };

    for (const warning of result.warnings) console.error(`Warning: ${warning}`);
    const json = JSON.stringify(summary, null, 2);
    folder.write(SUMMARY, `${json}\n`);
    folder.write(PICTURE, drawFlow(flow, file.name, resolved, result));
    console.log(flags.json ? json : formatSummary(summary));
  } catch (error) {
    folder?.removeIfEmpty();
    if (!(error instanceof WhorlError)) throw error;
    throw new CommandFailure(status, locatedMessage(error, file, settings));
  }
}
