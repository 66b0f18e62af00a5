import { describe, expect, it } from "vitest";
import type { RectangleWall } from "../../../src/case/types.js";
import { apply, distance, norm } from "../../linalg/direct.js";
import { lagrangeDerivative, onPlane } from "../../spectral/collocation.js";
import { quietFlow, tabulate, VARIANTS } from "./variants.js";
import { eachWall, MIXTURES } from "./wall-mixtures.js";

const BOX = { geometry: "rectangle", domain: { x: [0, 1.5], y: [0, 1] } } as const;
const SIZES = [
  [15, 15],
  [14, 14],
  [14, 17],
  [15, 16],
];

/** f and three derivatives. f vanishes at 0 and `length`, with f″ at an end that slips and f′ at one that does not. */
function profile(length: number, lower: boolean, upper: boolean): ((x: number) => number)[] {
  const shapes = [
    [0, 0, 4, -8, 4], // 4s²(1 − s)²
    [0, 1, 0, -3, 2], // s(1 − s)²(1 + 2s)
    [0, 0, 3, -5, 2], // s²(1 − s)(3 − 2s)
    [0, 1, 0, -2, 1],
  ];
  let coefficients = shapes[Number(lower) + 2 * Number(upper)];
  return [0, 1, 2, 3].map(() => {
    const own = coefficients;
    coefficients = own.slice(1).map((c, k) => (c * (k + 1)) / length);
    return (x) => own.reduceRight((sum, c) => (sum * x) / length + c, 0);
  });
}

/** The steady flow ψ = f(x) g(y) at uniform pressure, and the force that holds it. */
function manufactured(slips: RectangleWall[], viscosity: number) {
  const f = profile(1.5, slips.includes("left"), slips.includes("right"));
  const g = profile(1, slips.includes("bottom"), slips.includes("top"));
  type Point = { x: number; y: number };
  const psi = ({ x, y }: Point, i: number, j: number): number => f[i](x) * g[j](y);
  return {
    u: (x: number, y: number) => psi({ x, y }, 0, 1),
    v: (x: number, y: number) => -psi({ x, y }, 1, 0),
    force: {
      u: (p: Point) =>
        psi(p, 0, 1) * psi(p, 1, 1) - psi(p, 1, 0) * psi(p, 0, 2) - viscosity * (psi(p, 2, 1) + psi(p, 0, 3)),
      v: (p: Point) =>
        psi(p, 1, 0) * psi(p, 1, 1) - psi(p, 0, 1) * psi(p, 2, 0) + viscosity * (psi(p, 3, 0) + psi(p, 1, 2)),
    },
  };
}

describe.each(VARIANTS)("slip walls by %s", (_, variant) => {
  it.each([
    [19, 17],
    [18, 18],
  ])("let a Taylor–Green cell decay at its exact rate on %i × %i points", async (x, y) => {
    const [a, b] = [Math.PI / 1.5, Math.PI];
    const flow = await quietFlow({
      ...BOX,
      ...variant,
      points: { x, y },
      viscosity: 0.02,
      walls: eachWall(() => ({ slip: true })),
      initial: { vorticity: ({ x, y }) => Math.sin(a * x) * Math.sin(b * y) },
      time: { step: 0.005 },
    });
    flow.step(100);
    const field = flow.field("vorticity");
    const decay = Math.exp(-0.02 * (a * a + b * b) * flow.time);
    const exact = tabulate(field, (x, y) => decay * Math.sin(a * x) * Math.sin(b * y));
    expect(distance(field.data, exact)).toBeLessThan(1e-8);
  });

  describe.each(MIXTURES.slice(1).map((slips, k) => ({ slips, k })))("at $slips", ({ slips, k }) => {
    const walls = eachWall((wall) => ({ slip: slips.includes(wall) }));

    it("reach a manufactured flow from rest", async () => {
      const [x, y] = SIZES[k % 4];
      const exact = manufactured(slips, 1);
      const time = { scheme: "sbdf1", step: 0.25 } as const;
      const flow = await quietFlow({
        ...BOX,
        ...variant,
        points: { x, y },
        viscosity: 1,
        walls,
        force: exact.force,
        time,
      });
      flow.step(22);
      for (const name of ["u", "v"] as const) {
        const field = flow.field(name);
        expect(distance(field.data, tabulate(field, exact[name])), name).toBeLessThan(1e-10);
      }
      expect(norm(flow.field("pressure").data)).toBeLessThan(1e-8);
    });

    it.each([
      [9, 9],
      [8, 10],
      [10, 9],
    ])("keep divergence at rounding level under rough forcing on %i × %i points", async (x, y) => {
      const force = { u: "sin(913 * x * y + 377 * x^2)", v: "cos(711 * x - 523 * x * y^2)" };
      const time = { step: 0.01 };
      const flow = await quietFlow({ ...BOX, ...variant, points: { x, y }, viscosity: 0.05, walls, force, time });
      flow.step(5);
      const { coords, data: u } = flow.field("u");
      const [alongX, alongY] = onPlane(lagrangeDerivative(coords.x), lagrangeDerivative(coords.y));
      const [uX, vY] = [apply(alongX, u), apply(alongY, flow.field("v").data)];
      expect(norm(uX.map((value, i) => value + vY[i])) / norm(uX)).toBeLessThan(1e-10);
    });
  });
});
