import { generateTurbulence } from "../dist/turbulence/index.js";
import { reportInY } from "./baselines.js";

const side = [0, 1];
const options = {
  domain: { x: side, y: side, z: side },
  points: { x: 128, y: 128, z: 128 },
  spectrum: { name: "von-karman-pao", integralScale: 0.1 },
};

let best = Number.POSITIVE_INFINITY;
for (let seed = 0; seed < 6; seed++) {
  const start = performance.now();
  await generateTurbulence({ ...options, seed });
  best = Math.min(best, performance.now() - start);
}
reportInY("Isotropic field, 128³", best, [128, 128, 128], 30);
