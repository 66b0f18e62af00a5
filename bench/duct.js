import { execFileSync } from "node:child_process";
import { createFlow } from "../dist/index.js";
import { figure, report } from "./report.js";
import { bestTimes } from "./timing.js";

const time = { step: 1e-3 };
const duct = (x, z) => ({
  geometry: "duct",
  domain: { x: [-1, 1], y: [-1, 1], z: [0, "2*pi"] },
  points: { x, y: x, z },
  viscosity: 1e-2,
  drive: { bulkVelocity: 1 },
  initial: { u: "0.1 * (1 - x^2)^2 * (1 - y^2) * (1 + x + y) * sin(z)" },
  time,
});
const rectangle = {
  geometry: "rectangle",
  method: "influence-matrix",
  domain: { x: [0, 1], y: [0, 1] },
  points: { x: 33, y: 33 },
  viscosity: 1e-2,
  walls: { top: { u: "16 * x^2 * (1 - x)^2" } },
  cornerSubtraction: false,
  time,
};

async function started(description) {
  const flow = await createFlow(description);
  flow.step(4);
  return () => flow.step();
}

const times = bestTimes({ duct: await started(duct(33, 32)), rectangle: await started(rectangle) });
report("33 × 33 × 32: duct step / 32 rectangle steps", times.duct / (32 * times.rectangle), {
  most: 2,
  detail: `${figure(times.duct)} ms / 32 × ${figure(times.rectangle)} ms`,
});

const script = `
  const { createFlow } = await import(${JSON.stringify(new URL("../dist/index.js", import.meta.url))});
  const flow = await createFlow(${JSON.stringify(duct(101, 16))});
  flow.step(5);
  flow.diagnostics();
  flow.field("pressure");
  console.log(1024 * process.resourceUsage().maxRSS / 1e6);`;
// Through a shell, because a forked child inherits its parent's peak.
const words = ["-c", '"$0" --input-type=module --eval "$1"; true', process.execPath, script];
report(
  "101 × 101 × 16: peak memory of the process, MB",
  Number.parseFloat(execFileSync("sh", words, { encoding: "utf8" })),
  { most: 500 },
);
