import { assembleFlow } from "../../flows/create.js";
import { createFlow, type DuctCase, type DuctFlow } from "../../index.js";
import { derivativeMatrix } from "../../spectral/chebyshev.js";
import { type Benchmark, type Comparison, QUIET, worstOf } from "./benchmark.js";

const SQUARE = { geometry: "duct", domain: { x: [-1, 1], y: [-1, 1], z: [0, "2*pi"] } } satisfies Partial<DuctCase>;

/** The solution of ∇²w = −1 on [−1, 1]² that vanishes on the walls. */
function laminarProfile(x: number, y: number): number {
  let sum = (1 - x * x) / 2;
  for (let n = 1; n < 2000; n += 2) {
    const k = (n * Math.PI) / 2;
    const ratio = (Math.exp(k * (y - 1)) + Math.exp(-k * (y + 1))) / (1 + Math.exp(-2 * k));
    sum -= (((n % 4 === 1 ? 2 : -2) * Math.cos(k * x)) / k ** 3) * ratio;
  }
  return sum;
}

function laminarMean(): number {
  let sum = 1 / 3;
  for (let k = Math.PI / 2; k < 3000; k += Math.PI) sum -= (2 * Math.tanh(k)) / k ** 5;
  return sum;
}

async function laminar(): Promise<Comparison[]> {
  const base = { ...SQUARE, points: { x: 49, y: 48, z: 4 }, viscosity: 1, time: { step: 0.05 } };
  const pushed = await createFlow({ ...base, drive: { pressureGradient: -1 } }, QUIET);
  const held = await createFlow({ ...base, drive: { bulkVelocity: laminarMean() } }, QUIET);
  for (const flow of [pushed, held]) await flow.run({ steady: 1e-11 });
  const stations = [0, 0.3, -0.6, 0.9];
  const profile = stations.flatMap((x) =>
    stations.map((y) => ({
      quantity: `w(${x}, ${y})`,
      published: laminarProfile(x, y),
      computed: pushed.sample("w", { x, y, z: 1 }),
      tolerance: 1e-8,
    })),
  );
  return [
    worstOf(profile),
    {
      quantity: "bulk velocity",
      published: laminarMean(),
      computed: pushed.diagnostics().bulkVelocity,
      tolerance: 1e-8,
    },
    {
      quantity: "gradient that holds it",
      published: -1,
      computed: held.diagnostics().pressureGradient,
      tolerance: 1e-8,
    },
  ];
}

/** Madabhushi's eq. 30 on the laminar flow at a friction Reynolds number of 30, which the held bulk velocity supplies. */
const PERTURBED = {
  ...SQUARE,
  points: { x: 33, y: 33, z: 16 },
  viscosity: 1 / 30,
  drive: { bulkVelocity: 60 * laminarMean() },
  initial: {
    u: "-0.3 * (1 + cos(pi*x)) * sin(pi*y) * sin(z)",
    v: "-0.3 * sin(pi*x) * (1 + cos(pi*y)) * sin(z)",
    w: "0.6 * pi * sin(pi*x) * sin(pi*y) * cos(z)",
  },
  time: { step: 5e-3 },
} satisfies DuctCase;

/** By differentiating the fields on the grid: the largest divergence inside and on the walls, slip, and |∂u/∂x|. */
function defects(flow: DuctFlow): Record<"inside" | "wall" | "slip" | "gradient", number> {
  const [u, v, w] = (["u", "v", "w"] as const).map((name) => flow.field(name).data);
  const { x: n, z: slices } = PERTURBED.points;
  const derivative = derivativeMatrix(n, 2);
  const found = { inside: 0, wall: 0, slip: 0, gradient: 0 };
  u.forEach((_, at) => {
    const [i, j, k] = [at % n, Math.floor(at / n) % n, Math.floor(at / (n * n))];
    let [uX, rest] = [0, 0];
    for (let m = 0; m < n; m++) {
      uX += derivative.get(i, m) * u[at + m - i];
      rest += derivative.get(j, m) * v[at + (m - j) * n];
    }
    for (let m = 0; m < slices; m++) {
      if (m !== k)
        rest += (((k - m) & 1 ? -0.5 : 0.5) / Math.tan((Math.PI * (k - m)) / slices)) * w[at + (m - k) * n * n];
    }
    const place = i % (n - 1) === 0 || j % (n - 1) === 0 ? "wall" : "inside";
    found[place] = Math.max(found[place], Math.abs(uX + rest));
    found.gradient = Math.max(found.gradient, Math.abs(uX));
    if (place === "wall") found.slip = Math.max(found.slip, Math.abs(u[at]), Math.abs(v[at]), Math.abs(w[at]));
  });
  return found;
}

/** The table's figures belong to the paper's own code: a defect is compared by its order of magnitude. */
async function tableFour(): Promise<Comparison[]> {
  const variants = [
    { name: "corrected", changes: {}, correction: true, published: { inside: 0, wall: 0, slip: 0 } },
    { name: "uncorrected", changes: {}, correction: false, published: { inside: 7.99e-4, wall: 0, slip: 0 } },
    {
      name: "fractional step",
      changes: { method: "projection", pressureCorrection: "none" },
      correction: true,
      published: { inside: 0, wall: 2.98e-3, slip: 4.06e-6 },
    },
  ];
  const comparisons: Comparison[] = [];
  for (const { name, changes, correction, published } of variants) {
    const flow = (await assembleFlow({ ...PERTURBED, ...changes }, QUIET, { correction })) as DuctFlow;
    flow.step(200);
    const found = defects(flow);
    for (const [key, label] of [
      ["inside", "inner divergence"],
      ["wall", "wall divergence"],
      ["slip", "slip"],
    ] as const) {
      // The size of the slip depends on the wall condition for the intermediate velocity, so only its presence is compared.
      if (key === "slip" && published.slip > 0) {
        comparisons.push({
          quantity: `${name}: slips (1 for yes)`,
          published: 1,
          computed: Number(found.slip > 1e-10),
          tolerance: 0.5,
        });
        continue;
      }
      comparisons.push(
        published[key] === 0
          ? { quantity: `${name}: ${label}`, published: 0, computed: found[key], tolerance: 1e-10 }
          : {
              quantity: `${name}: log₁₀ ${label}`,
              published: Math.log10(published[key]),
              computed: Math.log10(found[key]),
              tolerance: 2,
            },
      );
    }
  }
  return comparisons;
}

async function decay(): Promise<Comparison[]> {
  const step = 1e-3;
  const flow = await createFlow({ ...PERTURBED, time: { step } }, QUIET);
  const crossFlow = (of: DuctFlow): number => Math.max(...of.field("u").data.map(Math.abs));
  flow.step(200);
  const before = flow.diagnostics().kineticEnergy;
  let supplied = 0;
  let dissipated = 0;
  // Simpson's rule, on every fourth step.
  for (let i = 0; i <= 20; i++) {
    if (i > 0) flow.step(4);
    const { dissipation, pressureGradient, bulkVelocity } = flow.diagnostics();
    const weight = ((i % 20 === 0 ? 1 : 2 + 2 * (i % 2)) * 4 * step) / 3;
    supplied -= weight * pressureGradient * bulkVelocity;
    dissipated += weight * dissipation;
  }
  const gained = flow.diagnostics().kineticEnergy - before;
  const { inside, wall, gradient } = defects(flow);
  const whole = await createFlow(PERTURBED, QUIET);
  const start = crossFlow(whole);
  await whole.run({ until: 6 });
  return [
    {
      quantity: "divergence / velocity gradient",
      published: 0,
      computed: Math.max(inside, wall) / gradient,
      tolerance: 1e-10,
    },
    {
      quantity: "(work − energy gained) / dissipation",
      published: 1,
      computed: (supplied - gained) / dissipated,
      tolerance: 1e-6,
    },
    { quantity: "cross-flow left at t = 6", published: 0, computed: crossFlow(whole) / start, tolerance: 1e-2 },
  ];
}

const MADABHUSHI = "Madabhushi, Balachandar & Vanka (1993)";

export const DUCT_BENCHMARKS: readonly Benchmark[] = [
  { name: "duct/laminar", source: "Fourier series", quick: true, run: laminar },
  { name: "duct/divergence", source: `${MADABHUSHI}, Table IV`, quick: true, run: tableFour },
  { name: "duct/decay", source: `${MADABHUSHI}, eq. 30`, quick: true, run: decay },
];
