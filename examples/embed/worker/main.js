// Install whorl in this folder and serve the folder with any static server.
const worker = new Worker(new URL("solver.js", import.meta.url), { type: "module" });
worker.onmessage = ({ data }) => {
  document.querySelector("output").textContent = data.error ?? `u = ${data.u}`;
};
worker.postMessage({
  geometry: "rectangle",
  domain: { x: [0, 1], y: [0, 1] },
  points: { x: 25, y: 25 },
  viscosity: 1 / 100,
  walls: { top: { u: "16 * x^2 * (1 - x)^2" } },
});
