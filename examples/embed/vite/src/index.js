// Install whorl and vite beside index.html, then: npx vite. The same file builds with esbuild and webpack.
import { createFlow } from "whorl";

async function main() {
  const flow = await createFlow({
    geometry: "rectangle",
    domain: { x: [0, 1], y: [0, 1] },
    points: { x: 25, y: 25 },
    viscosity: 1 / 100,
    walls: { top: { u: "16 * x^2 * (1 - x)^2" } },
  });
  await flow.run({ until: 2 });
  document.querySelector("output").textContent = `u = ${flow.sample("u", { x: 0.5, y: 0.5 })}`;
  flow.dispose();
}

main();
