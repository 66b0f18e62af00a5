import type { RectangleCase } from "../../../src/case/types.js";
import type { RectangleFieldName, RectangleFlow } from "../../../src/flows/types.js";
import { distance, norm } from "../../linalg/direct.js";
import { tabulate } from "./variants.js";

type Formula = (point: { x: number; y: number; t: number }) => number;

export interface ExactSolution {
  /** Pressure and stream function are up to a constant. */
  fields: Record<RectangleFieldName, Formula>;
  flowCase: Omit<RectangleCase, "points">;
}

function solution(
  fields: ExactSolution["fields"],
  rest: Pick<RectangleCase, "domain" | "viscosity" | "force">,
): ExactSolution {
  const velocity = { u: fields.u, v: fields.v };
  const walls = { left: velocity, right: velocity, bottom: velocity, top: velocity };
  return { fields, flowCase: { geometry: "rectangle", walls, initial: velocity, ...rest } };
}

/** Kovasznay (1948), Laminar flow behind a two-dimensional grid, at Re = 40. */
function kovasznay(): ExactSolution {
  const k = 2 * Math.PI;
  const decay = 20 - Math.sqrt(400 + k * k);
  return solution(
    {
      u: ({ x, y }) => 1 - Math.exp(decay * x) * Math.cos(k * y),
      v: ({ x, y }) => (decay / k) * Math.exp(decay * x) * Math.sin(k * y),
      vorticity: ({ x, y }) => ((decay * decay) / k - k) * Math.exp(decay * x) * Math.sin(k * y),
      streamFunction: ({ x, y }) => y - (Math.exp(decay * x) * Math.sin(k * y)) / k,
      pressure: ({ x }) => -Math.exp(2 * decay * x) / 2,
    },
    { domain: { x: [-0.5, 1], y: [-0.4, 0.7] }, viscosity: 1 / 40 },
  );
}

/** ψ is two travelling waves of unequal length, so that advection is no gradient. They cross every wall. */
function travellingWaves(): ExactSolution {
  const viscosity = 0.1;
  const waves = [
    { amplitude: 0.3, kx: 2, ky: 1.5, frequency: 2, phase: 0.3 },
    { amplitude: 0.2, kx: -1, ky: 3, frequency: -3, phase: 1.1 },
  ];
  /** ψ, differentiated so many times in x, y and t. */
  const psi = (inX: number, inY: number, inT = 0): Formula => {
    const factors = waves.map(
      ({ amplitude, kx, ky, frequency }) => amplitude * kx ** inX * ky ** inY * frequency ** inT,
    );
    const shift = ((inX + inY + inT) * Math.PI) / 2;
    return ({ x, y, t }) =>
      waves.reduce(
        (sum, w, i) => sum + factors[i] * Math.sin(w.kx * x + w.ky * y + w.frequency * t + w.phase + shift),
        0,
      );
  };
  const [X, Y, XX, XY, YY] = [psi(1, 0), psi(0, 1), psi(2, 0), psi(1, 1), psi(0, 2)];
  const [XXX, XXY, XYY, YYY, XT, YT] = [psi(3, 0), psi(2, 1), psi(1, 2), psi(0, 3), psi(1, 0, 1), psi(0, 1, 1)];
  const angle: Formula = ({ x, y, t }) => 1.5 * x - 2 * y + t;
  return solution(
    {
      u: Y,
      v: (p) => -X(p),
      vorticity: (p) => -XX(p) - YY(p),
      streamFunction: psi(0, 0),
      pressure: (p) => Math.sin(angle(p)),
    },
    {
      domain: { x: [0.5, 2.25], y: [-1.5, -0.4] },
      viscosity,
      force: {
        u: (p) => YT(p) + Y(p) * XY(p) - X(p) * YY(p) + 1.5 * Math.cos(angle(p)) - viscosity * (XXY(p) + YYY(p)),
        v: (p) => -XT(p) - Y(p) * XX(p) + X(p) * XY(p) - 2 * Math.cos(angle(p)) + viscosity * (XXX(p) + XYY(p)),
      },
    },
  );
}

export const KOVASZNAY = kovasznay();
export const WAVES = travellingWaves();

/** The domain mean, by Boole's rule on 400 × 400 cells. */
export function domainMean({ flowCase }: ExactSolution, formula: Formula, t: number): number {
  const cells = 400;
  const [[left, right], [bottom, top]] = [flowCase.domain.x, flowCase.domain.y] as number[][];
  const weight = (i: number): number => (2 * (i % cells === 0 ? 7 : [14, 32, 12, 32][i % 4])) / (45 * cells);
  let mean = 0;
  for (let j = 0; j <= cells; j++) {
    const y = bottom + ((top - bottom) * j) / cells;
    for (let i = 0; i <= cells; i++)
      mean += weight(i) * weight(j) * formula({ x: left + ((right - left) * i) / cells, y, t });
  }
  return mean;
}

/** The largest error on the grid, over the field's largest value. Pressure has zero mean, and ψ is 0 at the lower left. */
export function fieldError(flow: RectangleFlow, exact: ExactSolution, name: RectangleFieldName): number {
  const field = flow.field(name);
  const t = flow.time;
  const values = tabulate(field, (x, y) => exact.fields[name]({ x, y, t }));
  let offset = name === "streamFunction" ? values[0] : 0;
  if (name === "pressure") offset = domainMean(exact, exact.fields.pressure, t);
  const expected = values.map((value) => value - offset);
  return distance(field.data, expected) / norm(expected);
}
