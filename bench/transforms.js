import FftJs from "fft.js";
import * as fourierTransform from "fourier-transform";
import WebFft from "webfft";
import { createConvolution, createFft } from "../dist/transforms/index.js";
import { reportInY } from "./baselines.js";
import { figure, report } from "./report.js";
import { bestTimes } from "./timing.js";

const noise = (length) => Float64Array.from({ length }, (_, i) => Math.sin(i * i));
const microseconds = (time) => `${figure(1000 * time)} µs`;

async function forward(options) {
  const fft = await createFft(options);
  const [input, output] = [noise(fft.values.length), new Float64Array(fft.spectrum.length)];
  return () => fft.forward(input, output);
}

for (let n = 256; n <= 65_536; n *= 2) {
  const peer = new FftJs(n);
  const [complex, real, output] = [noise(2 * n), noise(n), new Float64Array(2 * n)];
  const [plainComplex, plainReal, plainOutput] = [complex, real, output].map((values) => Array.from(values));
  const other = new FftJs(n);
  // Single precision, and its modules hold no more than this length.
  const web = n <= 16_384 ? new WebFft(n) : undefined;
  const single = Float32Array.from(complex);
  const times = bestTimes(
    {
      complex: await forward({ shape: [n] }),
      real: await forward({ shape: [n], real: true }),
      peerComplex: () => peer.transform(plainOutput, plainComplex),
      peerReal: () => other.realTransform(plainOutput, plainReal),
      otherReal: () => fourierTransform.fft(real),
      ...(web && { web: () => web.fft(single) }),
    },
    40,
  );
  report(`Complex ${n}: fft.js / Whorl`, times.peerComplex / times.complex, {
    least: 2.5,
    detail: microseconds(times.complex),
  });
  const peerReal = Math.min(times.peerReal, times.otherReal);
  report(`Real ${n}: the faster peer / Whorl`, peerReal / times.real, { least: 2.2, detail: microseconds(times.real) });
  if (web) report(`Complex ${n}: webfft / Whorl`, times.web / times.complex);
}

for (const shape of [
  [512, 512],
  [96, 96, 96],
]) {
  reportInY(`Real ${shape.join(" × ")}`, bestTimes({ own: await forward({ shape, real: true }) }).own, shape, 2.5);
}

for (const [kind, shape] of [
  ["hermitian", [256, 256]],
  ["complex", [256, 256]],
  ["hermitian", [32, 32, 32]],
  ["complex", [48, 48, 48]],
]) {
  const tasks = {};
  const bytes = {};
  for (const padding of ["implicit", "explicit"]) {
    const plan = await createConvolution({ kind, shape, padding });
    const [a, b, output] = [0, 1, 2].map(() => noise(plan.length));
    tasks[padding] = () => plan.convolve(a, b, output);
    bytes[padding] = plan.bytes;
  }
  const times = bestTimes(tasks);
  const label = `Convolution, ${kind}, m = ${shape.join(" × ")}`;
  if (kind === "hermitian" && shape.length === 2) reportInY(label, times.implicit, [768, 768], 8);
  report(`${label}: explicit / implicit`, times.explicit / times.implicit, {
    least: 1,
    detail: `memory ratio ${figure(bytes.implicit / bytes.explicit)}`,
  });
}
