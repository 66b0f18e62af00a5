// Loaded unchanged by every runtime that is compared.
import { createFlow } from "../../dist/index.js";

const FIELDS = ["u", "v", "pressure", "vorticity", "streamFunction"];

async function sha256(values) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", values));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The clock and a hash of each field after 200 automatic steps, with the functions that engines disagree on. */
export async function fingerprint(method, backend) {
  const flow = await createFlow(
    {
      geometry: "rectangle",
      method,
      domain: { x: [0, 1], y: [-0.25, "exp(-0.5)"] },
      points: { x: 25, y: 22 },
      viscosity: "10^-2.1",
      walls: { top: { u: "sin(pi*x)^2 * (1 - exp(-3*t))" } },
      force: { u: "0.3 * cos(5*y + t)", v: "0.2 * tanh(x - y) * (1 + x)^1.5" },
      initial: { vorticity: "exp(-40 * ((x - 0.5)^2 + (y - 0.2)^2))" },
    },
    { backend, onWarning() {} },
  );
  flow.step(200);
  const hashes = await Promise.all(FIELDS.map(async (name) => [name, await sha256(flow.field(name).data)]));
  const result = {
    time: flow.time,
    steps: flow.steps,
    sample: flow.sample("u", { x: 0.3, y: 0.4 }),
    diagnostics: flow.diagnostics(),
    ...Object.fromEntries(hashes),
  };
  flow.dispose();
  return result;
}
