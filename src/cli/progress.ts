import { SingleBar } from "cli-progress";
import type { Progress } from "../flows/types.js";
import type { Goal } from "./goal.js";
import { formatNumber } from "./summary.js";

export interface ProgressDisplay {
  update(progress: Progress): void;
  stop(): void;
}

const SHORTEST_PAUSE_MILLISECONDS = 2000;
/** Log lines grow further apart up to this, so that a long run's log stays short. */
const LONGEST_PAUSE_MILLISECONDS = 60_000;

/**
 * Estimates the share of a run that is done, and never goes back. The approach to a steady state is exponential,
 * so it is measured in log(change), from the largest change seen down to the goal.
 */
export function completion({ until, steady }: Goal): (progress: Progress) => number {
  let largest = 0;
  let done = 0;
  return ({ time, change }) => {
    if (until !== undefined) done = Math.max(done, until > 0 ? time / until : 1);
    if (steady !== undefined && change !== undefined && Number.isFinite(change)) {
      largest = Math.max(largest, change);
      done = Math.max(done, change <= steady ? 1 : Math.log(largest / change) / Math.log(largest / steady));
    }
    return Math.min(1, done);
  };
}

function describe({ time, steps, change }: Progress): string {
  const settling = change === undefined ? "" : `, change ${change.toExponential(1)}`;
  return `t = ${formatNumber(time, 4)}, step ${steps}${settling}`;
}

function terminalBar(goal: Goal, stream: NodeJS.WriteStream): ProgressDisplay {
  const done = completion(goal);
  const bar = new SingleBar({
    stream,
    format: "{bar} {percentage}%  {state}",
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    autopadding: true,
    clearOnComplete: true,
    // Cuts long lines, in place of switching the terminal's wrapping off, which a killed run would leave off.
    linewrap: true,
  });
  bar.start(1, 0, { state: "" });
  return { update: (progress) => bar.update(done(progress), { state: describe(progress) }), stop: () => bar.stop() };
}

function logLines(goal: Goal, stream: NodeJS.WriteStream): ProgressDisplay {
  const done = completion(goal);
  const start = performance.now();
  let due = 0;
  return {
    update(progress) {
      const percent = Math.floor(100 * done(progress));
      const elapsed = performance.now() - start;
      if (elapsed < due) return;
      due = elapsed + Math.min(Math.max(SHORTEST_PAUSE_MILLISECONDS, elapsed / 2), LONGEST_PAUSE_MILLISECONDS);
      stream.write(`${String(percent).padStart(3)}%  ${describe(progress)}\n`);
    },
    stop() {},
  };
}

/** A bar on a terminal, and an occasional plain line anywhere else. */
export function showProgress(goal: Goal, stream: NodeJS.WriteStream): ProgressDisplay {
  return stream.isTTY && process.env.TERM !== "dumb" ? terminalBar(goal, stream) : logLines(goal, stream);
}
