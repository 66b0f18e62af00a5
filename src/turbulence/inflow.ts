// Time-correlated inflow: the first x plane of an inhomogeneous field whose waves travel and lose their phases.
import type { Field } from "../case/types.js";
import { checkCallback, checkCount, checkKeys, invalidArgument } from "../runtime/arguments.js";
import { createGenerator, INHOMOGENEOUS_KEYS, type InhomogeneousOptions } from "./inhomogeneous.js";

export interface InflowOptions extends InhomogeneousOptions {
  /** Give these, or `step` and `count`, which start at 0. */
  times?: readonly number[];
  step?: number;
  count?: number;
  /** Carries the field along x. */
  convectionVelocity?: number;
  /** The integral time scale, moving with the field. Give this, `convectionVelocity` or both. */
  timeScale?: number;
  onWarning?: (message: string) => void;
}

export interface InflowFrame {
  time: number;
  fields: { u: Field; v: Field; w: Field };
}

function checkPositive(key: string, given: unknown): asserts given is number {
  if (!Number.isFinite(given) || (given as number) <= 0) throw invalidArgument(key, "a positive number", given);
}

function resolveTimes({ times, step, count }: InflowOptions): readonly number[] {
  if (times === undefined) {
    checkPositive("step", step);
    checkCount("count", count);
    return Array.from({ length: count }, (_, i) => i * step);
  }
  if (step !== undefined || count !== undefined)
    throw invalidArgument("times", "either times, or step and count", times);
  if (!Array.isArray(times) || times.length === 0 || !times.every(Number.isFinite))
    throw invalidArgument("times", "a list of finite numbers", times);
  return times;
}

function firstPlane({ name, shape, coords, data, bases }: Field): Field {
  const plane = Float64Array.from({ length: shape[0] * shape[1] }, (_, i) => data[i * shape[2]]);
  const across = bases && Object.fromEntries(Object.entries(bases).filter(([axis]) => axis !== "x"));
  return {
    name,
    dims: ["z", "y"],
    shape: shape.slice(0, 2),
    coords: { y: coords.y, z: coords.z },
    data: plane,
    ...(across && { bases: across }),
  };
}

export async function generateInflow(options: InflowOptions): Promise<InflowFrame[]> {
  checkKeys("options", options, [
    ...INHOMOGENEOUS_KEYS,
    "times",
    "step",
    "count",
    "convectionVelocity",
    "timeScale",
    "onWarning",
  ]);
  const { convectionVelocity, timeScale, onWarning } = options;
  checkCallback("onWarning", onWarning);
  if (timeScale !== undefined) checkPositive("timeScale", timeScale);
  if (timeScale === undefined && convectionVelocity === undefined)
    throw invalidArgument("convectionVelocity", "a positive number, or else a timeScale", undefined);
  if (convectionVelocity !== undefined) checkPositive("convectionVelocity", convectionVelocity);
  const times = resolveTimes(options);
  const generator = await createGenerator(options, true);
  const period = generator.grid.lengths[0] / (convectionVelocity ?? 0);
  if (timeScale === undefined && times.some((time) => Math.abs(time - times[0]) > period))
    onWarning?.(
      `The inflow outlasts the box, which passes in a time of ${period}, and repeats. Lengthen x or give a timeScale.`,
    );
  return times.map((time, frame) => {
    const { u, v, w, warnings } = generator.at({
      distance: (convectionVelocity ?? 0) * time,
      age: timeScale ? time / timeScale : 0,
    });
    if (frame === 0) for (const warning of warnings) onWarning?.(warning);
    return { time, fields: { u: firstPlane(u), v: firstPlane(v), w: firstPlane(w) } };
  });
}
