// Each family of SIMD kernels against its JavaScript twin, on data in cache.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { figure, report } from "./report.js";
import { bestTimes } from "./timing.js";

const entry = fileURLToPath(new URL("../src/runtime/heap.ts", import.meta.url));
const { outputFiles } = await build({ entryPoints: [entry], bundle: true, format: "esm", write: false });
const { Heap } = await import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);

/** Kernels that work in place restore their input first, so that it never decays or overflows. */
function tasks(heap) {
  const noise = () => heap.store(Float64Array.from({ length: 4096 }, (_, i) => Math.sin(i * i + 1)));
  const [out, x, y, order, pivots] = Array.from({ length: 5 }, noise);
  const band = heap.store(Float64Array.from({ length: 2048 }, (_, i) => [1, 4, 1, 0][(i >> 5) & 3]));
  const factors = heap.store(heap.read(band, 2048));
  const k = heap.kernels;
  k.factorBanded(factors, pivots, 16, 1, 1, 32);
  const restored = (from, count, task) => () => {
    k.copy(out, from, count);
    task();
  };
  return {
    "vector: combine": () => k.combine(out, 2, x, 3, y, 1024),
    "vector: dot": () => k.dot(x, y, 1024),
    "dense: multiplyMatrices": () => k.multiplyMatrices(out, 32, x, 32, y, 32, 32, 32, 32, 0),
    "dense: multiplyVector": () => k.multiplyVector(out, x, 48, y, 48, 48),
    "parity: mirror": () => k.mirror(out, x, 1, 256),
    "parity: sumProducts": () => k.sumProducts(out, 1, x, y, 2, y, x, 256),
    "elimination: factorComplete": restored(x, 2304, () => k.factorComplete(out, 48, 48, 48, 48, order, order + 48)),
    "elimination: substitute": restored(y, 48, () => k.substitute(out, x, 48, 48)),
    "fourier: fourierPass, radix 4": () => k.fourierPass(4, y, out, 256, 2, 32, x, 256, 2, 32, y, 0, 16, 16, 8),
    "fourier: fourierPass, radix 8": () => k.fourierPass(8, y, out, 144, 2, 16, x, 144, 2, 16, y, 0, 32, 8, 8),
    "spectrum: untangle": () => k.untangle(out, 0, x, 0, y, 0.5, 256, 1, 0),
    "spectrum: multiplyPoints": () => k.multiplyPoints(out, 1, x, y, 1024, 4),
    "banded: factorBanded": restored(band, 2048, () => k.factorBanded(out, pivots, 16, 1, 1, 32)),
    "banded: solveBanded, real": restored(x, 512, () => k.solveBanded(out, 32, 2, factors, 0, 2, 16, 1, 1, 32, 16)),
    "banded: solveBanded, complex": restored(x, 1024, () => k.solveBanded(out, 64, 2, factors, 0, 1, 16, 1, 1, 32, 32)),
  };
}

const wasm = tasks(await Heap.create({ backend: "wasm" }));
const js = tasks(await Heap.create({ backend: "js" }));
for (const name of Object.keys(wasm)) {
  const best = bestTimes({ wasm: wasm[name], js: js[name] }, 20);
  report(`${name}, times its twin`, best.js / best.wasm, { least: 1.8, detail: `${figure(1000 * best.wasm)} µs` });
}
