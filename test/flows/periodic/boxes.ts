import { createFlow, type FlowOptions, type PeriodicCase, type PeriodicFlow } from "../../../src/index.js";

export type Name = Parameters<PeriodicFlow["field"]>[0];
export type Exact = (x: number, y: number, z: number) => number;
export type Change = Partial<PeriodicCase>;

/** Offset boxes whose lowest wavenumbers are 1, 2 and ½. */
export const PLANE: PeriodicCase = {
  geometry: "periodic",
  domain: { x: [-1, "2*pi - 1"], y: [0.3, "pi + 0.3"] },
  points: { x: 12, y: 9 },
  viscosity: 0.05,
};
export const SPACE: PeriodicCase = {
  ...PLANE,
  domain: { ...PLANE.domain, z: [2, "4*pi + 2"] },
  points: { x: 6, y: 7, z: 8 },
};
export const STIRRED = { u: "sin(2*y) + cos(x + 2*y)", v: "cos(x) + 0.5*sin(x - 2*y + 1)" };
export const STIRRED_3D = { u: "sin(2*y) + cos(z/2)", v: "cos(x + z/2)", w: "sin(x - 2*y + 1)" };
export const QUIET: FlowOptions = { onWarning: () => {} };

export function start(base: PeriodicCase, change: Change = {}, options: FlowOptions = {}): Promise<PeriodicFlow> {
  return createFlow({ ...base, ...change }, { ...QUIET, ...options });
}

/** The flow at a time, by default after accurate steps. */
export async function evolve(base: PeriodicCase, change: Change, until = 1): Promise<PeriodicFlow> {
  const flow = await start(base, { time: { scheme: "rk4", step: 1 / 200 }, ...change });
  await flow.run({ until });
  return flow;
}

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

export function error(flow: PeriodicFlow, name: Name, exact: Exact): number {
  const { coords, data } = flow.field(name);
  return distance(
    data,
    [...(coords.z ?? [0])].flatMap((z) => [...coords.y].flatMap((y) => [...coords.x].map((x) => exact(x, y, z)))),
  );
}

export function meanSquare(flow: PeriodicFlow, name: Name): number {
  const { data } = flow.field(name);
  return data.reduce((sum, value) => sum + value * value, 0) / data.length;
}
