import type { Field } from "../../index.js";
import { generateInhomogeneousTurbulence, type InhomogeneousOptions } from "../../turbulence/index.js";
import { type Benchmark, type Comparison, worstOf } from "./benchmark.js";

type Point = { x: number; y: number; z: number };

interface Flow extends Pick<InhomogeneousOptions, "domain" | "points" | "periodic"> {
  /** L in the paper's spectrum E₁. */
  length: number;
  seeds: number;
  rms(point: Point): number[];
  /** From 0 to 1 across the profile of a component. */
  across(point: Point, component: number): number;
}

const BANDS = 5;
const CUBE = { x: [0, 4], y: [0, 4], z: [0, 4] };
const ring = ({ y, z }: Point): number => 3 * Math.sqrt((y / 4 - 0.5) ** 2 + (z / 4 - 0.5) ** 2) - 0.4;

/** Eqs. 69 to 72, on smaller grids. The periodic sides are shorter, and the slip box has larger eddies. */
const FLOWS: Record<string, Flow> = {
  homogeneous: {
    domain: CUBE,
    points: { x: 32, y: 32, z: 32 },
    length: 1,
    seeds: 2,
    rms: () => [1, 1, 1],
    across: ({ x }) => x / 4,
  },
  "slip-box": {
    domain: CUBE,
    points: { x: 72, y: 72, z: 72 },
    periodic: [],
    length: 0.65,
    seeds: 2,
    rms: ({ x, y, z }) => [x, y, z].map((at) => 0.05 + Math.sin((Math.PI * at) / 4)),
    across: ({ x, y, z }, component) => [x, y, z][component] / 4,
  },
  channel: {
    domain: { x: [0, 2], y: [0, 2], z: [0, 2] },
    points: { x: 16, y: 96, z: 16 },
    periodic: ["x", "z"],
    length: 1,
    seeds: 48,
    rms: ({ y }) => [1, 0.2, 1].map((peak) => peak * Math.cos((Math.PI / 2) * (y - 1) ** 2)),
    across: ({ y }) => Math.abs(y - 1),
  },
  annulus: {
    domain: { ...CUBE, x: [0, 2] },
    points: { x: 16, y: 144, z: 144 },
    length: 1,
    seeds: 1,
    rms(point: Point): number[] {
      const r = ring(point);
      const c = r > 0 && r < 1 ? Math.sin(Math.PI * r) : 0;
      return [c, 0.2 * c, 0.2 * c];
    },
    across: ring,
  },
};

function generate({ domain, points, periodic, length, rms }: Flow, seed: number, method: "yu-bai" | "smirnov") {
  const [uu, vv, ww] = [0, 1, 2].map(
    (i) =>
      (point: Point): number =>
        rms(point)[i] ** 2,
  );
  const spectrum = { name: "batchelor-townsend", peak: (2 * Math.PI) / length } as const;
  return generateInhomogeneousTurbulence({
    domain,
    points,
    periodic,
    spectrum,
    stresses: { uu, vv, ww },
    staggered: true,
    stencil: "fourth-order",
    seed,
    method,
  });
}

/** The largest fourth-order staggered divergence inside the box, over the rms of its terms. */
function divergence(fields: readonly Field[]): number {
  const [nz, ny, nx] = fields[0].shape;
  const steps = (["x", "y", "z"] as const).map((name) => fields[0].coords[name][1] - fields[0].coords[name][0]);
  const strides = [1, nx, nx * ny];
  let [most, squares, count] = [0, 0, 0];
  for (let at = 0; at < nx * ny * nz; at++) {
    if ([nx, ny, nz].some((n, a) => ((Math.floor(at / strides[a]) + n - 1) % n) + 4 > n)) continue;
    const terms = fields.map(
      ({ data }, a) =>
        (27 * (data[at + strides[a]] - data[at]) - data[at + 2 * strides[a]] + data[at - strides[a]]) / (24 * steps[a]),
    );
    most = Math.max(most, Math.abs(terms[0] + terms[1] + terms[2]));
    squares += terms[0] ** 2 + terms[1] ** 2 + terms[2] ** 2;
    count++;
  }
  return most / Math.sqrt(squares / count);
}

async function compare(name: string, flow: Flow): Promise<Comparison[]> {
  const bands = name === "homogeneous" ? 1 : BANDS;
  const sums = [0, 1, 2].map(() => Array.from({ length: bands }, () => ({ target: 0, found: 0, count: 0 })));
  let worst = 0;
  for (let seed = 1; seed <= flow.seeds; seed++) {
    const { u, v, w } = await generate(flow, seed, "yu-bai");
    if (seed === 1) worst = divergence([u, v, w]);
    [u, v, w].forEach(({ data, coords, shape: [, ny, nx] }, i) => {
      data.forEach((value, at) => {
        const point = {
          x: coords.x[at % nx],
          y: coords.y[Math.floor(at / nx) % ny],
          z: coords.z[Math.floor(at / (nx * ny))],
        };
        const band = sums[i][Math.floor(bands * flow.across(point, i))];
        if (!band) return;
        band.target += flow.rms(point)[i] ** 2;
        band.found += value * value;
        band.count++;
      });
    });
  }
  const rows = sums.map((profile, i) => {
    const peak = Math.max(...profile.map(({ target, count }) => target / count));
    return worstOf(
      profile.map(({ target, found, count }) => ({
        quantity: `${["uu", "vv", "ww"][i]} over its peak`,
        published: target / count / peak,
        computed: found / count / peak,
        tolerance: bands === 1 ? 0.02 : 0.1,
      })),
    );
  });
  rows.push({ quantity: "relative divergence", published: 0, computed: worst, tolerance: 1e-10 });
  if (name !== "slip-box") return rows;
  const { u, v, w } = await generate(flow, 1, "smirnov");
  return [
    ...rows,
    {
      quantity: "log₁₀ of Smirnov's divergence",
      published: 0,
      computed: Math.log10(divergence([u, v, w])),
      tolerance: 1,
    },
  ];
}

export const YU_BAI_BENCHMARKS: readonly Benchmark[] = Object.entries(FLOWS).map(([name, flow]) => ({
  name: `yu-bai/${name}`,
  source: "Yu & Bai 2014",
  quick: name === "homogeneous" || name === "annulus",
  run: () => compare(name, flow),
}));
