import { describe, expect, it } from "vitest";
import { resolvePeriodic } from "../../../src/case/periodic.js";
import { PeriodicBox } from "../../../src/flows/periodic/box.js";
import { PeriodicSystem } from "../../../src/flows/periodic/system.js";
import { Heap } from "../../../src/runtime/heap.js";
import { uniform } from "../../../src/runtime/random.js";
import { distance, evolve, meanSquare, PLANE, SPACE, STIRRED, STIRRED_3D, start } from "./boxes.js";

const FORMS = [
  ...(["velocity", "advective", "flux"] as const).map((form) => [form, PLANE, STIRRED] as const),
  ...(["rogallo", "rotational", "convective", "divergence", "skew-symmetric", "alternating"] as const).map(
    (form) => [form, SPACE, STIRRED_3D] as const,
  ),
];

/** −u·∇q, as a sum over all pairs of modes. */
function convolve(box: PeriodicBox, out: number, velocity: number, q: number): void {
  const { f64 } = box.heap;
  const read = (field: number, i: number, j: number, l: number): number[] => {
    const sign = i < 0 ? -1 : 1;
    const at = field + 2 * box.modeOf(sign * i, sign * j, sign * l);
    return [f64[at], i || j || l ? sign * f64[at + 1] : 0];
  };
  const modes: number[][] = [];
  box.forEach((_, __, i, j, l) => {
    modes.push([i, j, l], ...(i > 0 ? [[-i, -j, -l]] : []));
  });
  box.forEach((mode, _, ...k) => {
    for (const p of modes) {
      const r = k.map((index, axis) => index - p[axis]);
      if (r.some((index, axis) => Math.abs(index) > box.highest[axis])) continue;
      const [c, d] = read(q, r[0], r[1], r[2]);
      for (let axis = 0; axis < box.setup.axes.length; axis++) {
        const [a, b] = read(velocity + axis * box.size, p[0], p[1], p[2]);
        f64[out + 2 * mode] += box.wavenumber(axis, r[axis]) * (a * d + b * c);
        f64[out + 2 * mode + 1] -= box.wavenumber(axis, r[axis]) * (a * c - b * d);
      }
    }
  });
}

describe.each(FORMS)("the %s form", (advection, base, initial) => {
  it.each(["truncate", "pad", "phase-shift"] as const)(
    "matches a direct convolution of white noise, by %s",
    async (dealias) => {
      for (const points of base === PLANE
        ? [
            { x: 12, y: 9 },
            { x: 7, y: 16 },
          ]
        : [
            { x: 6, y: 9, z: 4 },
            { x: 7, y: 4, z: 6 },
          ]) {
        const heap = await Heap.create();
        const box = new PeriodicBox(
          heap,
          resolvePeriodic({ ...base, points, advection, dealias, temperature: { diffusivity: 1 } }),
        );
        const system = new PeriodicSystem(box);
        const [state, found, expected] = [0, 1, 2].map(() => heap.allocate(system.size));
        for (let i = 0; i < box.stretchesAt; i++) heap.f64[state + i] = uniform(5, i) - 0.5;
        for (let i = box.flat ? 1 : 0; i < box.fields; i++) heap.f64[state + i * box.size + 2 * box.origin + 1] = 0;
        system.constrain(state, state);
        const velocity = system.advect(found, state);
        for (let i = 0; i < box.fields; i++) convolve(box, expected + i * box.size, velocity, state + i * box.size);
        for (const term of [found, expected]) system.constrain(term, state);
        const [a, b] = [found, expected].map((term) => heap.read(term, box.stretchesAt));
        expect(distance(a, b) / Math.max(...b)).toBeLessThan(1e-13);
      }
    },
  );

  it("keeps inviscid invariants to the order of the scheme", async () => {
    const before = (await start(base, { initial })).diagnostics();
    const after = [];
    // The drift changes sign near a step of 0.02, so the order is taken over four halvings.
    for (const step of [0.08, 0.005])
      after.push(
        (await evolve(base, { advection, initial, viscosity: 0, time: { scheme: "rk4", step } }, 0.48)).diagnostics(),
      );
    for (const name of base === PLANE ? (["kineticEnergy", "enstrophy"] as const) : (["kineticEnergy"] as const))
      expect(
        Math.log2(Math.abs((after[0][name] - before[name]) / (after[1][name] - before[name]))) / 4,
      ).toBeGreaterThan(3.7);
  });
});

it("approaches the exact phase shifts with random ones", async () => {
  const run = async (phaseShift: "exact" | "random", step: number): Promise<Float64Array> =>
    (
      await evolve(PLANE, { initial: STIRRED, dealias: "phase-shift", phaseShift, time: { scheme: "rk4", step } })
    ).field("u").data;
  const exact = await run("exact", 0.002);
  const [coarse, fine] = [distance(exact, await run("random", 0.02)), distance(exact, await run("random", 0.002))];
  expect(fine).toBeGreaterThan(0);
  expect(fine).toBeLessThan(coarse / 5);
});

// Batchelor & Proudman (1954), by quadrature over directions.
it.each([
  [{ x: 4, y: 0.5, z: 0.5 }, [0.216071, 3.022771, 3.022771]],
  [{ x: 2, y: 0.5, z: 1 }, [0.587748, 1.756583, 1.444152]],
])("distorts isotropic turbulence suddenly by %j", async (distortion, ratios) => {
  const side = [0, "2*pi"];
  const cube = {
    ...SPACE,
    viscosity: 0,
    advection: "none" as const,
    domain: { x: side, y: side, z: side },
    points: { x: 40, y: 40, z: 40 },
  };
  const noise = await evolve(cube, {
    forcing: { wavenumbers: [1, 13], amplitude: 1 },
    time: { scheme: "rk4", step: 1 },
  });
  const flow = await start(cube, {
    distortion,
    initial: { u: noise.field("u"), v: noise.field("v"), w: noise.field("w") },
  });
  // 4600 independent waves give a sampling error of about 2%.
  for (const [i, name] of (["u", "v", "w"] as const).entries())
    expect(Math.abs(meanSquare(flow, name) / meanSquare(noise, name) / ratios[i] - 1)).toBeLessThan(0.05);
});
