import { execFileSync } from "node:child_process";
import { createFlow } from "../dist/index.js";
import { NO_BASELINE, numpyStep } from "./baselines.js";
import { peakMegabytes } from "./memory.js";
import { figure, report, skip } from "./report.js";
import { bestTimes } from "./timing.js";

const METHODS = ["stream-function", "velocity-vorticity", "influence-matrix"];

const cavity = (points, method) => ({
  geometry: "rectangle",
  method,
  domain: { x: [0, 1], y: [0, 1] },
  points: { x: points, y: points },
  viscosity: 1e-3,
  walls: { top: { u: "16 * x^2 * (1 - x)^2" } },
  time: { scheme: "sbdf2", step: 2e-4 },
});

/** A flow past its start-up, so that every influence matrix is built, and the time that took. */
async function started(points, method, backend, flowCase = cavity(points, method)) {
  const start = performance.now();
  const flow = await createFlow(flowCase, { backend });
  flow.step(2);
  return { step: () => flow.step(), setUp: performance.now() - start };
}

for (const [points, least] of [
  [65, 1.8],
  [129, 1.2],
  [257, 1.1],
]) {
  const flows = {};
  for (const method of METHODS) flows[method] = await started(points, method, "wasm");
  if (points < 257) flows.js = await started(points, METHODS[0], "js");
  const times = bestTimes(Object.fromEntries(Object.entries(flows).map(([name, { step }]) => [name, step])));
  const own = times[METHODS[0]];
  const native = numpyStep(points);
  const label = `${points}²: NumPy step / stream-function step`;
  if (native === undefined) skip(label, NO_BASELINE);
  else report(label, native / own, { least, detail: `${figure(native)} ms / ${figure(own)} ms` });
  for (const method of METHODS.slice(1)) {
    report(`${points}²: ${method} / stream-function`, times[method] / own, { most: 3 });
  }
  if (flows.js) report(`${points}²: js / wasm`, times.js / own, { least: 3 });
  for (const method of METHODS) {
    if (points === 129)
      report(`129²: set-up of ${method}, in steps`, flows[method].setUp / times[method], { most: 500 });
    if (points === 257)
      report(`257²: memory of ${method}, MB`, peakMegabytes(cavity(points, method), 20), { most: 100 });
  }
}

for (const points of [65, 129]) {
  for (const method of METHODS) {
    const plain = cavity(points, method);
    const heated = {
      ...plain,
      temperature: { diffusivity: 1e-3, buoyancy: { y: 1 } },
      walls: { ...plain.walls, left: { temperature: 0.5 }, right: { temperature: -0.5 } },
    };
    const times = bestTimes({
      plain: (await started(points, method, "wasm")).step,
      heated: (await started(points, method, "wasm", heated)).step,
    });
    report(`${points}²: ${method} with temperature / without`, times.heated / times.plain, { most: 2 });
  }
}

const command = [new URL("../dist/cli/main.js", import.meta.url).pathname, "run", "cavity", "--json"];
const { seconds, steps } = JSON.parse(execFileSync(process.execPath, command, { stdio: ["ignore", "pipe", "ignore"] }));
report("The cavity example to its steady state, s", seconds, { most: 10, detail: `${steps} steps` });
