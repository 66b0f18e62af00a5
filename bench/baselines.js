// The native programs that speed is stated against. They are not part of the project.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { figure, report, skip } from "./report.js";

const folder = process.env.WHORL_BASELINES ?? fileURLToPath(new URL("../../shared/baselines", import.meta.url));

export const NO_BASELINE = "the native baseline is absent or did not run (see docs/performance.md)";

/** The better of two runs of a program that prints milliseconds, or undefined where it fails. */
function milliseconds(command, words) {
  const runs = [0, 1].map(() => spawnSync(command, words.map(String), { encoding: "utf8" }));
  return runs.every(({ status }) => status === 0) ? Math.min(...runs.map(({ stdout }) => Number(stdout))) : undefined;
}

/** One stream-function step in NumPy on OpenBLAS. */
export function numpyStep(points) {
  const script = join(folder, "cavity_numpy.py");
  return existsSync(script) ? milliseconds("/usr/bin/python3", [script, points]) : undefined;
}

let yardstick;

/** Y(shape): one native FFTW real transform. */
export function fftwTime(...shape) {
  if (yardstick === undefined) {
    yardstick = join(process.cwd(), "fftw");
    spawnSync("cc", ["-O2", join(folder, "fftw.c"), "-lfftw3", "-o", yardstick]);
  }
  return milliseconds(yardstick, ["real", ...shape]);
}

/** Reports a time in units of Y(shape). */
export function reportInY(label, time, shape, most) {
  const unit = fftwTime(...shape);
  const title = `${label}, in Y(${shape})`;
  if (unit === undefined) skip(title, NO_BASELINE);
  else report(title, time / unit, { most, detail: `${figure(time)} ms / ${figure(unit)} ms` });
}
