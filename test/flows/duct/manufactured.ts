import type { DuctCase, DuctFlow } from "../../../src/index.js";

/** A sum of terms a·sin(kx·x + ky·y + kz·z + frequency·t + phase), whose derivatives are known exactly. */
type Waves = readonly (readonly [amplitude: number, rates: readonly number[], phase: number])[];

const text = (waves: Waves): string =>
  `(${waves.map(([a, [x, y, z, t], phase]) => `(${a})*sin((${x})*x + (${y})*y + (${z})*z + (${t})*t + (${phase}))`).join(" + ")})`;
const slope = (waves: Waves, axis: number): Waves =>
  waves.map(([a, rates, phase]) => [a * rates[axis], rates, phase + Math.PI / 2]);
const laplacian = (waves: Waves): Waves =>
  waves.map(([a, k, phase]) => [-a * (k[0] ** 2 + k[1] ** 2 + k[2] ** 2), k, phase]);

// Each amplitude vector is perpendicular to its wave vector.
const OBLIQUE = [1, 2, 1, 2];
const FLAT = [2, -1, 0, -3];
const VELOCITY: readonly Waves[] = [
  [
    [0.3, OBLIQUE, 0.4],
    [0.2, FLAT, 1],
  ],
  [
    [0.1, OBLIQUE, 0.4],
    [0.4, FLAT, 1],
  ],
  [
    [-0.5, OBLIQUE, 0.4],
    [0.3, FLAT, 1],
  ],
];
const EXACT = {
  u: VELOCITY[0],
  v: VELOCITY[1],
  w: VELOCITY[2],
  pressure: [[0.7, [1.5, -1, 1, 1], 0.2]] as Waves,
};
const [VISCOSITY, DIFFUSIVITY] = [0.1, 0.2];
const BUOYANCY = [0.3, 1, -0.5];

function transport(field: Waves, diffusivity: number): string {
  const advection = VELOCITY.map((component, axis) => `${text(component)}*${text(slope(field, axis))}`).join(" + ");
  return `${text(slope(field, 3))} + ${advection} - ${diffusivity}*${text(laplacian(field))}`;
}

/** Unsteady flow through all four walls, with every parity and both a mean and a wave along z. */
export function manufactured(changes: Partial<DuctCase>): DuctCase {
  const velocity = { u: text(EXACT.u), v: text(EXACT.v), w: text(EXACT.w) };
  const [u, v, w] = VELOCITY.map(
    (component, axis) => `${transport(component, VISCOSITY)} + ${text(slope(EXACT.pressure, axis))}`,
  );
  return {
    geometry: "duct",
    domain: { x: [0, 1.5], y: [-0.5, 0.5], z: [1, "1 + 2*pi"] },
    points: { x: 15, y: 14, z: 7 },
    viscosity: VISCOSITY,
    walls: { left: velocity, right: velocity, bottom: velocity, top: velocity },
    initial: velocity,
    force: { u, v, w },
    ...changes,
  };
}

/** A decaying wave of temperature in a uniform stream, with a force that cancels its buoyancy. */
export function heatedStream(): { flowCase: DuctCase; exact: (x: number, y: number, z: number, t: number) => number } {
  const stream = { u: 0.3, v: -0.2, w: 1 };
  const decay = `exp(-6*${DIFFUSIVITY}*t)`;
  const temperature = `${decay}*sin(x + 2*y + z - 0.9*t)`;
  const gradient = `${decay}*cos(x + 2*y + z - 0.9*t)`;
  const [u, v, w] = BUOYANCY.map((component) => `-(${component})*${temperature}`);
  return {
    flowCase: manufactured({
      walls: {
        left: { ...stream, temperatureGradient: `-${gradient}` },
        right: { ...stream, temperature },
        bottom: { ...stream, temperature },
        top: { ...stream, temperatureGradient: `2*${gradient}` },
      },
      temperature: { diffusivity: DIFFUSIVITY, buoyancy: { x: BUOYANCY[0], y: BUOYANCY[1], z: BUOYANCY[2] } },
      initial: { ...stream, temperature },
      force: { u, v, w },
      time: { step: 0.002 },
    }),
    exact: (x, y, z, t) => Math.exp(-6 * DIFFUSIVITY * t) * Math.sin(x + 2 * y + z - 0.9 * t),
  };
}

export function errorOf(flow: DuctFlow, name: keyof typeof EXACT): number {
  const { coords, data, shape } = flow.field(name);
  return data.reduce((most, value, at) => {
    const point = [
      coords.x[at % shape[2]],
      coords.y[Math.floor(at / shape[2]) % shape[1]],
      coords.z[Math.floor(at / (shape[1] * shape[2]))],
      flow.time,
    ];
    const exact = EXACT[name].reduce(
      (sum, [a, rates, phase]) => sum + a * Math.sin(rates.reduce((angle, rate, i) => angle + rate * point[i], phase)),
      0,
    );
    return Math.max(most, Math.abs(value - exact));
  }, 0);
}
